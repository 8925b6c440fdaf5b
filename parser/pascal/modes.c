/* Written by generate_modes.py, from Free Pascal 3.2.2 x86_64 linux. */
#include "parser/pascal/modes.h"

#include <stddef.h>

// clang-format off
const char fpc_symbols[] =
    "CONSOLE CPU64 CPUAMD64 CPUATHLON64 CPUINT64 CPUX64 CPUX86_64 CPUX86_HAS_CMOV "
    "CPUX86_HAS_SSE2 CPUX86_HAS_SSEUNIT ENDIAN_LITTLE FPC FPC_ABI_DEFAULT FPC_DYNARRAYCOPY_FIXED "
    "FPC_FULLVERSION=30202 FPC_HAS_CEXTENDED FPC_HAS_CONSTREF FPC_HAS_CPSTRING "
    "FPC_HAS_FEATURE_ANSISTRINGS FPC_HAS_FEATURE_CLASSES FPC_HAS_FEATURE_COMMANDARGS "
    "FPC_HAS_FEATURE_CONSOLEIO FPC_HAS_FEATURE_DYNARRAYS FPC_HAS_FEATURE_DYNLIBS "
    "FPC_HAS_FEATURE_EXCEPTIONS FPC_HAS_FEATURE_EXITCODE FPC_HAS_FEATURE_FILEIO "
    "FPC_HAS_FEATURE_HEAP FPC_HAS_FEATURE_INITFINAL FPC_HAS_FEATURE_OBJECTIVEC1 "
    "FPC_HAS_FEATURE_OBJECTS FPC_HAS_FEATURE_PROCESSES FPC_HAS_FEATURE_RANDOM "
    "FPC_HAS_FEATURE_RESOURCES FPC_HAS_FEATURE_RTTI FPC_HAS_FEATURE_SOFTFPU "
    "FPC_HAS_FEATURE_STACKCHECK FPC_HAS_FEATURE_SUPPORT FPC_HAS_FEATURE_TEXTIO "
    "FPC_HAS_FEATURE_THREADING FPC_HAS_FEATURE_UNICODESTRINGS FPC_HAS_FEATURE_VARIANTS "
    "FPC_HAS_FEATURE_WIDESTRINGS FPC_HAS_INDIRECT_ENTRY_INFORMATION FPC_HAS_INTERNAL_ABS_INT64 "
    "FPC_HAS_INTERNAL_ABS_LONG FPC_HAS_INTERNAL_BSF FPC_HAS_INTERNAL_BSR FPC_HAS_INTERNAL_ROX "
    "FPC_HAS_INTERNAL_SAR FPC_HAS_MEMBAR FPC_HAS_OPERATOR_ENUMERATOR FPC_HAS_RESSTRINITS "
    "FPC_HAS_RIP_RELATIVE FPC_HAS_TYPE_DOUBLE FPC_HAS_TYPE_EXTENDED FPC_HAS_TYPE_SINGLE "
    "FPC_HAS_UNICODESTRING FPC_HAS_WINLIKERESOURCES FPC_LINK_STATIC FPC_LITTLE_ENDIAN "
    "FPC_PATCH=2 FPC_RELEASE=2 FPC_RTTI_PACKSET1 FPC_SETBASE_USED FPC_STACKALIGNMENT=16 "
    "FPC_STATICRIPFIXED FPC_VARIANTCOPY_FIXED FPC_VERSION=3 FPC_WIDESTRING_EQUAL_UNICODESTRING "
    "FPUSSE64 HASUNIX INTERNAL_BACKTRACE LINUX REGCALL STR_CONCAT_PROCS UNIX VER3 VER3_2 "
    "VER3_2_2";

const char fpc_switches[] = "GIJXZ";
const char fpc_settable_switches[] = "BCDGHIJMPQRSTVWXZ";
const char fpc_global_switches[] = "DPX";

const Mode fpc_modes[] = {
    {.name = "fpc",
     .dialect = DIALECT_FPC,
     .symbols = "",
     .turns_on = "Z",
     .turns_off = "H"},
    {.name = "objfpc",
     .dialect = DIALECT_OBJFPC,
     .symbols = "FPC_OBJFPC",
     .turns_on = "Z",
     .turns_off = "H"},
    {.name = "delphi",
     .dialect = DIALECT_DELPHI,
     .symbols = "FPC_DELPHI",
     .turns_on = "HV",
     .turns_off = "Z"},
    {.name = "delphiunicode",
     .dialect = DIALECT_DELPHI,
     .symbols = "FPC_DELPHI FPC_UNICODESTRINGS UNICODE",
     .turns_on = "HV",
     .turns_off = "Z"},
    {.name = "tp",
     .dialect = DIALECT_TURBO,
     .symbols = "FPC_TP",
     .turns_on = "V",
     .turns_off = "HZ"},
    {.name = "iso",
     .dialect = DIALECT_ISO,
     .symbols = "FPC_ISO",
     .turns_on = "Z",
     .turns_off = "H"},
    {.name = "extendedpascal",
     .dialect = DIALECT_ISO,
     .symbols = "FPC_EXTENDEDPASCAL",
     .turns_on = "Z",
     .turns_off = "H"},
    {.name = "macpas",
     .dialect = DIALECT_MACPAS,
     .symbols = "FPC_MACPAS",
     .turns_on = "Z",
     .turns_off = "H"},
    {.name = NULL}};
// clang-format on
