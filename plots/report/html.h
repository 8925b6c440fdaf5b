/* Writing HTML: text, images and formulas. */
#ifndef PLOTS_REPORT_HTML_H
#define PLOTS_REPORT_HTML_H

#include "formulas/derivation.h"

/* The text as it must be written in an element or a quoted attribute. */
const char *html_text(Arena *arena, const char *text);

/* A data: address for an SVG document. As an image it runs no script and shares no names. */
const char *html_svg_address(Arena *arena, const char *svg);

/* MathML, in pieces between which a line can break. A long formula is rounded to six digits, and a
 * very long one is given as the start of its text. */
const char *html_formula(const Workspace *work, const Expr *expr);

/* "T = ..." in the same way, with a term for each time-variable that is left, as in Figure 7. */
const char *html_equation(const Workspace *work, const Derivation *derivation);

#endif
