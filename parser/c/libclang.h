/* The part of libclang's interface that we use, loaded only when C is read: linked, it would slow
 * every start. Its binary interface is stable, so it is declared here, and the build needs nothing
 * of clang's. Names are libclang's own, less their prefix. */
#ifndef PARSER_C_LIBCLANG_H
#define PARSER_C_LIBCLANG_H

#include "support/diagnostics.h"

typedef struct {
    int kind, xdata;
    const void *data[3];
} CXCursor;

typedef struct {
    int kind;
    void *data[2];
} CXType;

typedef struct {
    const void *ptr_data[2];
    unsigned int_data;
} CXSourceLocation;

typedef struct {
    const void *ptr_data[2];
    unsigned begin_int_data, end_int_data;
} CXSourceRange;

typedef struct {
    unsigned count;
    CXSourceRange *ranges;
} CXSourceRangeList;

typedef struct {
    const void *data;
    unsigned private_flags;
} CXString;

typedef struct {
    unsigned int_data[4];
    void *ptr_data;
} CXToken;

typedef struct {
    const char *name, *contents;
    unsigned long length;
} CXUnsavedFile;

typedef void *CXIndex, *CXTranslationUnit, *CXFile, *CXDiagnostic, *CXEvalResult;
typedef int CXCursorVisitor(CXCursor cursor, CXCursor parent, void *context);
typedef int CXFieldVisitor(CXCursor field, void *context);

enum {
    CURSOR_STRUCT = 2,
    CURSOR_UNION = 3,
    CURSOR_ENUM = 5,
    CURSOR_FIELD = 6,
    CURSOR_ENUMERATOR = 7,
    CURSOR_FUNCTION = 8,
    CURSOR_VARIABLE = 9,
    CURSOR_PARAMETER = 10,
    CURSOR_TYPEDEF = 20,
    CURSOR_FIELD_REFERENCE = 47,
    CURSOR_UNEXPOSED_EXPRESSION = 100,
    CURSOR_NAME = 101,
    CURSOR_MEMBER = 102,
    CURSOR_CALL = 103,
    CURSOR_INTEGER = 106,
    CURSOR_REAL = 107,
    CURSOR_IMAGINARY = 108,
    CURSOR_STRING = 109,
    CURSOR_CHARACTER = 110,
    CURSOR_PARENTHESES = 111,
    CURSOR_UNARY = 112,
    CURSOR_SUBSCRIPT = 113,
    CURSOR_BINARY = 114,
    CURSOR_COMPOUND_ASSIGNMENT = 115,
    CURSOR_CONDITIONAL = 116,
    CURSOR_CAST = 117,
    CURSOR_COMPOUND_LITERAL = 118,
    CURSOR_BRACES = 119,
    CURSOR_STATEMENT_EXPRESSION = 121,
    CURSOR_GENERIC = 122,
    CURSOR_SIZE_OF = 136,
    CURSOR_UNEXPOSED_STATEMENT = 200,
    CURSOR_LABEL = 201,
    CURSOR_COMPOUND = 202,
    CURSOR_CASE = 203,
    CURSOR_DEFAULT = 204,
    CURSOR_IF = 205,
    CURSOR_SWITCH = 206,
    CURSOR_WHILE = 207,
    CURSOR_DO = 208,
    CURSOR_FOR = 209,
    CURSOR_GOTO = 210,
    CURSOR_COMPUTED_GOTO = 211,
    CURSOR_CONTINUE = 212,
    CURSOR_BREAK = 213,
    CURSOR_RETURN = 214,
    CURSOR_ASSEMBLY = 215,
    CURSOR_EMPTY = 230,
    CURSOR_DECLARATIONS = 231,
    CURSOR_FIRST_ATTRIBUTE = 400,
    CURSOR_FIRST_DIRECTIVE = 500,
    CURSOR_MACRO_DEFINITION = 501,
    CURSOR_MACRO_EXPANSION = 502,
    CURSOR_LAST_DIRECTIVE = 503
};

enum {
    CX_TYPE_VOID = 2,
    CX_TYPE_BOOL = 3,
    CX_TYPE_FIRST_UNSIGNED = 4,
    CX_TYPE_FIRST_SIGNED = 13,
    CX_TYPE_FLOAT = 21,
    CX_TYPE_LONG_DOUBLE = 23,
    CX_TYPE_FLOAT128 = 30,
    CX_TYPE_FLOAT16 = 32,
    CX_TYPE_COMPLEX = 100,
    CX_TYPE_POINTER = 101,
    CX_TYPE_RECORD = 105,
    CX_TYPE_ENUM = 106,
    CX_TYPE_FUNCTION_WITHOUT_PROTOTYPE = 110,
    CX_TYPE_FUNCTION = 111,
    CX_TYPE_ARRAY = 112,
    CX_TYPE_INCOMPLETE_ARRAY = 114,
    CX_TYPE_VARIABLE_ARRAY = 115,
    CX_TYPE_ATOMIC = 177
};

enum {
    CX_VISIT_NEXT = 1,
    CX_RECORD_MACROS = 1,
    CX_EVALUATED_INTEGER = 1,
    CX_SEVERITY_ERROR = 3,
    CX_LINKAGE_EXTERNAL = 4
};

/* clang-format off */
#define EACH_LIBCLANG_FUNCTION(X) \
    X(CXIndex, createIndex, int, int) \
    X(void, disposeIndex, CXIndex) \
    X(void, toggleCrashRecovery, unsigned) \
    X(CXTranslationUnit, parseTranslationUnit, CXIndex, const char *, const char *const *, int, \
      CXUnsavedFile *, unsigned, unsigned) \
    X(void, disposeTranslationUnit, CXTranslationUnit) \
    X(const char *, getCString, CXString) \
    X(void, disposeString, CXString) \
    X(unsigned, getNumDiagnostics, CXTranslationUnit) \
    X(CXDiagnostic, getDiagnostic, CXTranslationUnit, unsigned) \
    X(int, getDiagnosticSeverity, CXDiagnostic) \
    X(CXSourceLocation, getDiagnosticLocation, CXDiagnostic) \
    X(CXString, getDiagnosticSpelling, CXDiagnostic) \
    X(void, disposeDiagnostic, CXDiagnostic) \
    X(CXFile, getFile, CXTranslationUnit, const char *) \
    X(CXString, getFileName, CXFile) \
    X(const char *, getFileContents, CXTranslationUnit, CXFile, size_t *) \
    X(void, getFileLocation, CXSourceLocation, CXFile *, unsigned *, unsigned *, unsigned *) \
    X(int, Location_isInSystemHeader, CXSourceLocation) \
    X(CXSourceRange, getRange, CXSourceLocation, CXSourceLocation) \
    X(CXSourceLocation, getRangeStart, CXSourceRange) \
    X(CXSourceLocation, getRangeEnd, CXSourceRange) \
    X(CXSourceRangeList *, getAllSkippedRanges, CXTranslationUnit) \
    X(void, disposeSourceRangeList, CXSourceRangeList *) \
    X(void, tokenize, CXTranslationUnit, CXSourceRange, CXToken **, unsigned *) \
    X(CXSourceLocation, getTokenLocation, CXTranslationUnit, CXToken) \
    X(CXString, getTokenSpelling, CXTranslationUnit, CXToken) \
    X(void, disposeTokens, CXTranslationUnit, CXToken *, unsigned) \
    X(CXCursor, getTranslationUnitCursor, CXTranslationUnit) \
    X(unsigned, visitChildren, CXCursor, CXCursorVisitor *, void *) \
    X(CXString, getCursorSpelling, CXCursor) \
    X(CXSourceRange, getCursorExtent, CXCursor) \
    X(CXSourceLocation, getCursorLocation, CXCursor) \
    X(CXCursor, getCursorReferenced, CXCursor) \
    X(CXCursor, getCanonicalCursor, CXCursor) \
    X(CXCursor, getCursorSemanticParent, CXCursor) \
    X(int, getCursorLinkage, CXCursor) \
    X(unsigned, isCursorDefinition, CXCursor) \
    X(int, Cursor_isNull, CXCursor) \
    X(int, Cursor_getNumArguments, CXCursor) \
    X(CXCursor, Cursor_getArgument, CXCursor, unsigned) \
    X(CXCursor, Cursor_getVarDeclInitializer, CXCursor) \
    X(int, Cursor_hasVarDeclGlobalStorage, CXCursor) \
    X(int, Cursor_hasVarDeclExternalStorage, CXCursor) \
    X(unsigned, Cursor_isFunctionInlined, CXCursor) \
    X(unsigned, Cursor_isMacroFunctionLike, CXCursor) \
    X(unsigned, Cursor_isBitField, CXCursor) \
    X(unsigned, Cursor_isAnonymousRecordDecl, CXCursor) \
    X(long long, getEnumConstantDeclValue, CXCursor) \
    X(unsigned long long, getEnumConstantDeclUnsignedValue, CXCursor) \
    X(CXEvalResult, Cursor_Evaluate, CXCursor) \
    X(int, EvalResult_getKind, CXEvalResult) \
    X(long long, EvalResult_getAsLongLong, CXEvalResult) \
    X(void, EvalResult_dispose, CXEvalResult) \
    X(CXType, getCursorType, CXCursor) \
    X(CXType, getCanonicalType, CXType) \
    X(CXString, getTypeSpelling, CXType) \
    X(CXCursor, getTypeDeclaration, CXType) \
    X(CXType, getEnumDeclIntegerType, CXCursor) \
    X(CXType, getPointeeType, CXType) \
    X(CXType, getArrayElementType, CXType) \
    X(CXType, getResultType, CXType) \
    X(CXType, Type_getValueType, CXType) \
    X(long long, getArraySize, CXType) \
    X(long long, Type_getSizeOf, CXType) \
    X(unsigned, isConstQualifiedType, CXType) \
    X(unsigned, isVolatileQualifiedType, CXType) \
    X(unsigned, Type_visitFields, CXType, CXFieldVisitor *, void *)
/* clang-format on */

typedef struct {
    const char *program;   /* the clang of the same version */
    const char *resources; /* the folder of its own headers */
#define DECLARE(Result, name, ...) Result (*name)(__VA_ARGS__);
    EACH_LIBCLANG_FUNCTION(DECLARE)
#undef DECLARE
} Libclang;

/* Finds a clang with its libclang: the one that TIMEFORMULA_CLANG names, or else one on the PATH.
 * Returns NULL after saying what to install. */
const Libclang *libclang_load(Arena *arena, Diagnostics *diagnostics);

/* Copies a string, and disposes of it. */
char *libclang_string(const Libclang *clang, Arena *arena, CXString string);

#endif
