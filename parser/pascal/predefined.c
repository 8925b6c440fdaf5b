/* Tables of the predefined names, for Free Pascal on x86-64. A routine that is missing here is
 * merely undefined: it has the same cost, an unknown type, and may write any argument. A
 * routine that is here is tested against the compiler's declarations of all its overloads. */
#include "parser/pascal/predefined.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

#define ORDINAL(what, bytes, least, most)                                                          \
    {                                                                                              \
        .kind = (what), .size = (bytes), .has_range = true, .minimum = (least), .maximum = (most)  \
    }
#define OF(what, bytes, id)                                                                        \
    {                                                                                              \
        .kind = (what), .size = (bytes), .element = &types[STANDARD_##id]                          \
    }

static const Type types[STANDARD_INTEGER] = {
    [STANDARD_UNKNOWN] = {.kind = TYPE_UNKNOWN},
    [STANDARD_SHORTINT] = ORDINAL(TYPE_INTEGER, 1, INT8_MIN, INT8_MAX),
    [STANDARD_BYTE] = ORDINAL(TYPE_INTEGER, 1, 0, UINT8_MAX),
    [STANDARD_SMALLINT] = ORDINAL(TYPE_INTEGER, 2, INT16_MIN, INT16_MAX),
    [STANDARD_WORD] = ORDINAL(TYPE_INTEGER, 2, 0, UINT16_MAX),
    [STANDARD_LONGINT] = ORDINAL(TYPE_INTEGER, 4, INT32_MIN, INT32_MAX),
    [STANDARD_LONGWORD] = ORDINAL(TYPE_INTEGER, 4, 0, UINT32_MAX),
    [STANDARD_INT64] = ORDINAL(TYPE_INTEGER, 8, INT64_MIN, INT64_MAX),
    [STANDARD_QWORD] = {.kind = TYPE_INTEGER, .size = 8},
    [STANDARD_SINGLE] = {.kind = TYPE_REAL, .size = 4},
    [STANDARD_DOUBLE] = {.kind = TYPE_REAL, .size = 8},
    [STANDARD_EXTENDED] = {.kind = TYPE_REAL, .size = 10},
    [STANDARD_CURRENCY] = {.kind = TYPE_REAL, .size = 8},
    [STANDARD_BOOLEAN] = ORDINAL(TYPE_BOOLEAN, 1, 0, 1),
    [STANDARD_WIDE_BOOLEAN] = {.kind = TYPE_BOOLEAN},
    [STANDARD_C_BOOLEAN] = {.kind = TYPE_BOOLEAN, .is_c_boolean = true},
    [STANDARD_CHAR] = ORDINAL(TYPE_CHAR, 1, 0, UINT8_MAX),
    [STANDARD_WIDECHAR] = ORDINAL(TYPE_CHAR, 2, 0, UINT16_MAX),
    [STANDARD_STRING] = OF(TYPE_STRING, 0, CHAR),
    [STANDARD_SHORTSTRING] = OF(TYPE_STRING, 0, CHAR),
    [STANDARD_ANSISTRING] = OF(TYPE_STRING, 0, CHAR),
    [STANDARD_WIDESTRING] = OF(TYPE_STRING, 0, WIDECHAR),
    [STANDARD_POINTER] = OF(TYPE_POINTER, 8, UNKNOWN),
    [STANDARD_CHAR_POINTER] = OF(TYPE_POINTER, 8, CHAR),
    [STANDARD_WIDECHAR_POINTER] = OF(TYPE_POINTER, 8, WIDECHAR),
    [STANDARD_INTEGER_POINTER] = OF(TYPE_POINTER, 8, SOME_INTEGER),
    [STANDARD_REAL_POINTER] = OF(TYPE_POINTER, 8, SOME_REAL),
    [STANDARD_BOOLEAN_POINTER] = OF(TYPE_POINTER, 8, WIDE_BOOLEAN),
    [STANDARD_STRING_POINTER] = OF(TYPE_POINTER, 8, STRING),
    [STANDARD_POINTER_POINTER] = OF(TYPE_POINTER, 8, POINTER),
    [STANDARD_TEXT] = OF(TYPE_FILE, 0, CHAR),
    [STANDARD_RECORD] = {.kind = TYPE_RECORD},
    [STANDARD_SET] = OF(TYPE_SET, 0, UNKNOWN),
    [STANDARD_INTEGERS] = OF(TYPE_DYNAMIC_ARRAY, 0, SOME_INTEGER),
    [STANDARD_STRINGS] = OF(TYPE_DYNAMIC_ARRAY, 0, STRING),
    [STANDARD_PROCEDURE] = {.kind = TYPE_ROUTINE},
    [STANDARD_SOME_INTEGER] = {.kind = TYPE_INTEGER},
    [STANDARD_SOME_REAL] = {.kind = TYPE_REAL},
};

enum { FIRST = 1, SECOND = 2, THIRD = 4, FOURTH = 8, FIFTH = 16 };
#define ALL UINT32_MAX

#define ENTRY(list, what, of, ...)                                                                 \
    {                                                                                              \
        .names = (list), .kind = DECLARATION_##what, .type = STANDARD_##of, __VA_ARGS__            \
    }
#define TYPES(list, of) ENTRY(list, TYPE, of, .id = LIBRARY_NONE)
#define VARIABLES(list, of) ENTRY(list, VARIABLE, of, .id = LIBRARY_NONE)
#define CONSTANTS(list, of) ENTRY(list, CONSTANT, of, .id = LIBRARY_NONE)
#define NUMBERED(list, of, first) ENTRY(list, CONSTANT, of, .has_value = true, .value = (first))
#define ROUTINES(list, of, mask) ENTRY(list, LIBRARY, of, .id = LIBRARY_OTHER, .writes = (mask))
#define PROCEDURES(list, mask) ROUTINES(list, UNKNOWN, mask)
#define QUERIES(list, of) ENTRY(list, LIBRARY, of, .id = LIBRARY_OTHER, .needs_no_argument = true)
#define FOLDED(list, what, of) ENTRY(list, LIBRARY, of, .id = LIBRARY_##what, .is_folded = true)
#define SPECIAL(list, what, of, mask)                                                              \
    ENTRY(list, LIBRARY, of, .id = LIBRARY_##what, .writes = (mask))

static const Predefined system_unit[] = {
    TYPES("integer", INTEGER),
    TYPES("shortint int8", SHORTINT),
    TYPES("byte uint8", BYTE),
    TYPES("smallint int16", SMALLINT),
    TYPES("word uint16", WORD),
    TYPES("longint int32 thandle hresult", LONGINT),
    TYPES("longword cardinal dword uint32 ucs4char", LONGWORD),
    TYPES("int64 sizeint ptrint nativeint intptr", INT64),
    TYPES("qword uint64 sizeuint ptruint nativeuint uintptr", QWORD),
    TYPES("single", SINGLE),
    TYPES("real double tdatetime tdate ttime", DOUBLE),
    TYPES("extended valreal", EXTENDED),
    TYPES("currency comp", CURRENCY),
    TYPES("real48", SOME_REAL),
    TYPES("boolean", BOOLEAN),
    TYPES("bytebool wordbool longbool qwordbool", C_BOOLEAN),
    TYPES("boolean8 boolean16 boolean32 boolean64", WIDE_BOOLEAN),
    TYPES("char ansichar", CHAR),
    TYPES("widechar unicodechar", WIDECHAR),
    TYPES("string", STRING),
    TYPES("shortstring openstring", SHORTSTRING),
    TYPES("ansistring rawbytestring utf8string", ANSISTRING),
    TYPES("widestring unicodestring", WIDESTRING),
    TYPES("pointer codepointer", POINTER),
    TYPES("pchar pansichar", CHAR_POINTER),
    TYPES("pwidechar punicodechar", WIDECHAR_POINTER),
    TYPES("pbyte pshortint psmallint pword pinteger plongint pcardinal pdword plongword pint64 "
          "pqword puint64 psizeint pptrint pptruint",
          INTEGER_POINTER),
    TYPES("psingle pdouble pextended", REAL_POINTER),
    TYPES("pboolean", BOOLEAN_POINTER),
    TYPES("pshortstring pansistring pstring", STRING_POINTER),
    TYPES("ppointer ppchar", POINTER_POINTER),
    TYPES("text textfile file", TEXT),
    TYPES("jmp_buf tguid tvarrec textrec filerec theapstatus tfpcheapstatus tmemorymanager",
          RECORD),
    TYPES("tprocedure", PROCEDURE),
    TYPES("variant olevariant", UNKNOWN),

    NUMBERED("false true", BOOLEAN, 0),
    NUMBERED("maxint", INTEGER, 0),
    NUMBERED("maxsmallint", SMALLINT, INT16_MAX),
    NUMBERED("maxlongint", LONGINT, INT32_MAX),
    NUMBERED("lineending slinebreak", CHAR, '\n'),
    NUMBERED("directoryseparator", CHAR, '/'),
    CONSTANTS("pi", EXTENDED),

    VARIABLES("input output stdout stderr erroutput", TEXT),
    VARIABLES("exitcode randseed filemode argc inoutres", SOME_INTEGER),
    VARIABLES("exitproc erroraddr", POINTER),
    VARIABLES("argv envp", POINTER_POINTER),

    SPECIAL("exit", EXIT, UNKNOWN, 0),
    SPECIAL("break", BREAK, UNKNOWN, 0),
    SPECIAL("continue", CONTINUE, UNKNOWN, 0),
    SPECIAL("halt", HALT, UNKNOWN, 0),
    SPECIAL("runerror", RUNERROR, UNKNOWN, 0),
    SPECIAL("inc", INC, UNKNOWN, FIRST),
    SPECIAL("dec", DEC, UNKNOWN, FIRST),
    SPECIAL("read", READ, UNKNOWN, ALL),
    SPECIAL("readln", READLN, UNKNOWN, ALL),
    SPECIAL("write", WRITE, UNKNOWN, 0),
    SPECIAL("writeln", WRITELN, UNKNOWN, 0),
    SPECIAL("setlength", SETLENGTH, UNKNOWN, FIRST),
    SPECIAL("addr", ADDR, POINTER, 0),
    SPECIAL("assigned", ASSIGNED, BOOLEAN, 0),
    SPECIAL("assert", ASSERT, UNKNOWN, 0),
    SPECIAL("new", NEW, OF_ARGUMENTS, FIRST),
    SPECIAL("dispose", DISPOSE, UNKNOWN, 0),
    SPECIAL("setjmp", SETJMP, LONGINT, FIRST),
    SPECIAL("longjmp", LONGJMP, UNKNOWN, FIRST),
    SPECIAL("low", LOW, OF_ARGUMENTS, 0),
    SPECIAL("high", HIGH, OF_ARGUMENTS, 0),
    FOLDED("length", LENGTH, INT64),
    FOLDED("sizeof", SIZEOF, INT64),
    FOLDED("ord", ORD, OF_ARGUMENTS),
    FOLDED("chr", CHR, CHAR),
    FOLDED("succ", SUCC, OF_ARGUMENTS),
    FOLDED("pred", PRED, OF_ARGUMENTS),
    FOLDED("abs", ABS, OF_ARGUMENTS),
    FOLDED("sqr", SQR, OF_ARGUMENTS),
    FOLDED("odd", ODD, BOOLEAN),
    FOLDED("sqrt sin cos arctan exp ln int frac", OTHER, EXTENDED),
    FOLDED("trunc round bitsizeof", OTHER, INT64),
    FOLDED("hi lo swap", OTHER, SOME_INTEGER),
    FOLDED("default", OTHER, OF_ARGUMENTS),

    QUERIES("eof eoln seekeof seekeoln", BOOLEAN),
    QUERIES("ioresult paramcount memavail maxavail", LONGINT),
    QUERIES("random", OF_ARGUMENTS),
    ROUTINES("pos filepos filesize memsize comparebyte comparechar compareword comparedword "
             "indexbyte indexchar indexword indexdword strlen popcnt bsfbyte bsrbyte bsfword "
             "bsrword bsfdword bsrdword bsfqword bsrqword rolbyte rorbyte rolword rorword roldword "
             "rordword rolqword rorqword sarshortint sarsmallint sarlongint sarint64 swapendian "
             "beton leton ntobe ntole",
             SOME_INTEGER, 0),
    ROUTINES("paramstr stringofchar hexstr binstr octstr space strpas utf8encode utf8decode",
             STRING, 0),
    ROUTINES("copy concat upcase lowercase slice", OF_ARGUMENTS, 0),
    ROUTINES("allocmem ptr typeinfo", POINTER, 0),
    ROUTINES("getmem reallocmem", POINTER, FIRST),
    PROCEDURES("randomize freemem flush page chdir mkdir rmdir", 0),
    PROCEDURES("assign assignfile reset rewrite append close closefile erase rename seek truncate "
               "get put fillchar fillbyte fillword filldword fillqword delete include exclude "
               "setstring uniquestring initialize finalize writestr",
               FIRST),
    PROCEDURES("move insert str getdir unpack", SECOND),
    PROCEDURES("pack", THIRD),
    PROCEDURES("settextbuf", FIRST | SECOND),
    PROCEDURES("val", SECOND | THIRD),
    PROCEDURES("blockread", FIRST | SECOND | FOURTH),
    PROCEDURES("blockwrite", FIRST | FOURTH),
    PROCEDURES("readstr", ALL - FIRST),
};

static const Predefined macpas_unit[] = {
    SPECIAL("leave", BREAK, UNKNOWN, 0),
    SPECIAL("cycle", CONTINUE, UNKNOWN, 0),
    SPECIAL("return", EXIT, UNKNOWN, 0),
};

static const Predefined crt_unit[] = {
    NUMBERED("black blue green cyan red magenta brown lightgray darkgray lightblue lightgreen "
             "lightcyan lightred lightmagenta yellow white",
             BYTE, 0),
    NUMBERED("blink", BYTE, 128),
    NUMBERED("bw40 co40 bw80 co80", BYTE, 0),
    VARIABLES("textattr lastmode windmin windmax windminx windminy windmaxx windmaxy screenwidth "
              "screenheight",
              SOME_INTEGER),
    VARIABLES("checkbreak checkeof checksnow directvideo", BOOLEAN),
    QUERIES("keypressed", BOOLEAN),
    QUERIES("readkey", CHAR),
    QUERIES("wherex wherey", BYTE),
    PROCEDURES("clrscr clreol gotoxy textcolor textbackground textmode window delay sound nosound "
               "highvideo lowvideo normvideo insline delline cursoron cursoroff cursorbig",
               0),
    PROCEDURES("assigncrt", FIRST),
};

static const Predefined strings_unit[] = {
    ROUTINES("strcomp stricomp strlcomp strlicomp", INT64, 0),
    ROUTINES("strend strpos strscan strrscan strnew stralloc", CHAR_POINTER, 0),
    ROUTINES(
        "strcopy strlcopy strecopy strpcopy strplcopy strcat strlcat strmove strupper strlower",
        CHAR_POINTER, FIRST),
    PROCEDURES("strdispose", 0),
};

static const Predefined sysutils_unit[] = {
    TYPES("tbytes", INTEGERS),
    TYPES("tstringarray", STRINGS),
    TYPES("tfilename", ANSISTRING),
    TYPES("tsyscharset treplaceflags", SET),
    TYPES("tsearchrec tformatsettings tsystemtime ttimestamp", RECORD),
    CONSTANTS("faanyfile fadirectory fahidden fareadonly faarchive fmopenread fmopenwrite "
              "fmopenreadwrite rfreplaceall rfignorecase ffgeneral ffexponent fffixed ffnumber "
              "ffcurrency msecsperday secsperday minsperday hoursperday",
              SOME_INTEGER),
    CONSTANTS("pathdelim", CHAR),
    CONSTANTS("emptystr", STRING),
    VARIABLES("formatsettings defaultformatsettings", RECORD),
    VARIABLES("decimalseparator thousandseparator dateseparator timeseparator", CHAR),
    QUERIES("now date time", DOUBLE),
    QUERIES("gettickcount gettickcount64", QWORD),
    QUERIES("getcurrentdir gettempdir gettempfilename", ANSISTRING),
    ROUTINES("inttostr inttohex uinttostr floattostr floattostrf currtostr booltostr format "
             "formatfloat formatdatetime datetostr timetostr datetimetostr trim trimleft trimright "
             "uppercase ansiuppercase ansilowercase quotedstr ansiquotedstr leftstr "
             "rightstr wraptext extractfilename extractfilepath extractfiledir extractfileext "
             "changefileext expandfilename includetrailingpathdelimiter "
             "excludetrailingpathdelimiter getenvironmentvariable syserrormessage",
             ANSISTRING, 0),
    ROUTINES("stringreplace", ANSISTRING, FIFTH),
    ROUTINES("fileage", UNKNOWN, SECOND),
    ROUTINES("strtoint strtointdef comparestr comparetext ansicomparestr ansicomparetext ansipos "
             "lastdelimiter dayofweek fileopen filecreate filewrite "
             "executeprocess",
             LONGINT, 0),
    ROUTINES("strtoint64 strtoint64def fileseek", INT64, 0),
    ROUTINES("strtoqword strtoqworddef", QWORD, 0),
    ROUTINES("strtofloat strtofloatdef strtodate strtotime strtodatetime encodedate encodetime "
             "incmonth",
             EXTENDED, 0),
    ROUTINES("strtobool sametext samestr ansisametext comparemem charinset isleapyear fileexists "
             "directoryexists deletefile renamefile createdir removedir forcedirectories "
             "setcurrentdir",
             BOOLEAN, 0),
    ROUTINES("trystrtoint trystrtoint64 trystrtoqword trystrtofloat trystrtobool trystrtodate",
             BOOLEAN, SECOND),
    ROUTINES("findfirst", LONGINT, THIRD),
    ROUTINES("findnext findclose", LONGINT, FIRST),
    ROUTINES("fileread", LONGINT, SECOND),
    PROCEDURES("sleep beep fileclose", 0),
    PROCEDURES("freeandnil appendstr fmtstr getlocaltime datetimetostring", FIRST),
    PROCEDURES("decodedate decodetime", ALL - FIRST),
};

static const Predefined math_unit[] = {
    TYPES("float", EXTENDED),
    CONSTANTS("infinity neginfinity nan minsingle maxsingle mindouble maxdouble minextended "
              "maxextended minfloat maxfloat",
              EXTENDED),
    SPECIAL("min", MIN, OF_ARGUMENTS, 0),
    SPECIAL("max", MAX, OF_ARGUMENTS, 0),
    ROUTINES("ensurerange ifthen minvalue maxvalue sum randomfrom", OF_ARGUMENTS, 0),
    ROUTINES("power intpower ldexp log2 log10 logn lnxp1 hypot tan cot cotan sec secant csc "
             "cosecant arcsin arccos arctan2 sinh cosh tanh arcsinh arccosh arctanh arsinh arcosh "
             "artanh degtorad radtodeg gradtorad radtograd degtograd gradtodeg degnormalize mean "
             "stddev variance popnstddev popnvariance sumofsquares norm randg roundto "
             "simpleroundto fmod",
             EXTENDED, 0),
    ROUTINES("floor ceil sign comparevalue minintvalue maxintvalue", LONGINT, 0),
    ROUTINES("floor64 ceil64 sumint randomrange", INT64, 0),
    ROUTINES("inrange iszero isnan isinfinite samevalue", BOOLEAN, 0),
    PROCEDURES("divmod", THIRD | FOURTH),
    PROCEDURES("sincos frexp meanandstddev sumsandsquares", ALL - FIRST),
};

static const Predefined strutils_unit[] = {
    CONSTANTS("stdworddelims", SET),
    ROUTINES("ifthen", OF_ARGUMENTS, 0),
    ROUTINES("reversestring ansireversestring dupestring leftstr rightstr midstr ansileftstr "
             "ansirightstr ansimidstr replacestr replacetext ansireplacestr ansireplacetext "
             "stuffstring padleft padright padcenter addchar addcharr delspace delspace1 delchars "
             "extractword extractdelimited trimset trimleftset trimrightset ansipropercase "
             "inttobin inttoroman dec2numb numb2usa soundex",
             ANSISTRING, 0),
    ROUTINES("splitstring", STRINGS, 0),
    ROUTINES("posex rpos rposex npos posset wordcount wordposition romantoint hex2dec numb2dec "
             "indexstr indextext ansiindexstr ansiindextext",
             INT64, 0),
    ROUTINES("containsstr containstext startsstr startstext endsstr endstext matchstr "
             "ansicontainsstr ansicontainstext ansistartsstr ansistartstext ansiendsstr "
             "ansiendstext ansimatchstr isemptystr iswordpresent iswild",
             BOOLEAN, 0),
    ROUTINES("copy2spacedel copy2symbdel", ANSISTRING, FIRST),
};

static const Predefined dos_unit[] = {
    TYPES("searchrec datetime registers", RECORD),
    TYPES("pathstr dirstr namestr extstr comstr", SHORTSTRING),
    CONSTANTS("readonly hidden sysfile volumeid directory archive anyfile", BYTE),
    VARIABLES("doserror", SOME_INTEGER),
    QUERIES("dosexitcode dosversion envcount getmscount", INT64),
    ROUTINES("diskfree disksize", INT64, 0),
    ROUTINES("getenv envstr fexpand fsearch", STRING, 0),
    PROCEDURES("exec swapvectors setdate settime", 0),
    PROCEDURES("setfattr setftime", FIRST),
    PROCEDURES("getdate gettime getfattr getftime findnext findclose packtime", ALL),
    PROCEDURES("fsplit unpacktime", ALL - FIRST),
    PROCEDURES("findfirst", THIRD),
};

static const Predefined ctypes_unit[] = {
    TYPES("cchar cschar cint8", SHORTINT),
    TYPES("cuchar cuint8", BYTE),
    TYPES("cshort csshort cint16", SMALLINT),
    TYPES("cushort cuint16", WORD),
    TYPES("cint csint csigned cint32", LONGINT),
    TYPES("cuint cunsigned cuint32", LONGWORD),
    TYPES("clong cslong clonglong cint64", INT64),
    TYPES("culong culonglong cuint64 csize_t", QWORD),
    TYPES("cfloat", SINGLE),
    TYPES("cdouble", DOUBLE),
    TYPES("cbool", C_BOOLEAN),
    TYPES("pcchar pcuchar pcshort pcushort pcint pcuint pclong pculong pcint8 pcuint8 pcint16 "
          "pcuint16 pcint32 pcuint32 pcint64 pcuint64 pcsize_t",
          INTEGER_POINTER),
    TYPES("pcfloat pcdouble", REAL_POINTER),
};

#define UNIT(name, table)                                                                          \
    {                                                                                              \
        name, table, COUNT_OF(table)                                                               \
    }

static const struct {
    const char *name;
    const Predefined *entries;
    size_t count;
} units[] = {
    UNIT("system", system_unit),     UNIT("macpas", macpas_unit),   UNIT("crt", crt_unit),
    UNIT("wincrt", crt_unit),        UNIT("strings", strings_unit), UNIT("sysutils", strings_unit),
    UNIT("sysutils", sysutils_unit), UNIT("math", math_unit),       UNIT("strutils", strutils_unit),
    UNIT("ctypes", ctypes_unit),     UNIT("dos", dos_unit)};

const Type *standard_type(StandardType id, Dialect dialect)
{
    if (id == STANDARD_INTEGER)
        id = dialect == DIALECT_OBJFPC || dialect == DIALECT_DELPHI || dialect == DIALECT_ISO
                 ? STANDARD_LONGINT
                 : STANDARD_SMALLINT;
    return &types[id == STANDARD_OF_ARGUMENTS ? STANDARD_UNKNOWN : id];
}

bool predefined_use_unit(Names *names, const char *unit)
{
    bool is_known = false;
    for (size_t i = 0; i < COUNT_OF(units); i++) {
        if (strcasecmp(unit, units[i].name) != 0)
            continue;
        is_known = true;
        for (size_t entry = 0; entry < units[i].count; entry++) {
            const char *list = units[i].entries[entry].names;
            for (Name *name; (name = names_take_word(names, &list));)
                name->predefined = &units[i].entries[entry];
        }
    }
    return is_known;
}

bool predefined_is_from(const Name *name, const char *unit)
{
    for (size_t i = 0; name->predefined && i < COUNT_OF(units); i++)
        for (size_t entry = 0; strcasecmp(unit, units[i].name) == 0 && entry < units[i].count;
             entry++)
            if (name->predefined == &units[i].entries[entry])
                return true;
    return false;
}

static int index_in_list(const char *list, const char *word)
{
    int index = 0;
    for (size_t length;
         (length = strcspn(list, " ")) != strlen(word) || strncasecmp(list, word, length) != 0;
         list += length + 1)
        index++;
    return index;
}

static const Library *describe_routine(Arena *arena, const Name *name)
{
    const Predefined *entry = name->predefined;
    char *lower = arena_strdup(arena, name->text);
    for (char *at = lower; *at; at++)
        *at = (char)tolower((unsigned char)*at);
    Library library = {lower, entry->id, entry->writes, entry->is_folded};
    return arena_copy(arena, &library, sizeof library);
}

void predefined_describe(Arena *arena, const Name *name, Dialect dialect, Declaration *declaration)
{
    const Predefined *entry = name->predefined;
    declaration->kind = entry->kind;
    declaration->is_predefined = true;
    declaration->is_imported = entry->kind == DECLARATION_VARIABLE;
    declaration->type = standard_type(entry->type, dialect);
    declaration->has_value = entry->has_value;
    if (entry->has_value)
        declaration->value = entry->type == STANDARD_INTEGER
                                 ? declaration->type->maximum
                                 : entry->value + index_in_list(entry->names, name->text);
    if (entry->kind == DECLARATION_LIBRARY)
        declaration->library = describe_routine(arena, name);
}

int predefined_size(const Name *name, Dialect dialect)
{
    const Predefined *entry = name->predefined;
    return entry && entry->kind == DECLARATION_TYPE ? standard_type(entry->type, dialect)->size : 0;
}
