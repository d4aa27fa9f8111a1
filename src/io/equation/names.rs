//! Which names a generated function may have.
//!
//! The words are those of C23 with POSIX and GNU's <math.h>, and of GLSL 4.60, since code written
//! for older versions is pasted into programs that are compiled as newer ones.

use super::choices::Language;
use crate::error::Result;

/// C99 promises this many significant characters in a name.
const MAX_NAME: usize = 63;

/// Refused in either language.
const COMMON: &str = "auto break case char const continue default do double else enum extern float \
    for goto if inline int long register restrict return short signed sizeof static struct switch \
    typedef union unsigned void volatile while main bool true false in out inout uniform vec2 vec3 \
    abs fabs exp2 log2 sqrt asm";

/// Keywords, what <math.h> defines besides functions, and the library functions that compilers
/// know without a header.
const C_WORDS: &str = "alignas alignof constexpr nullptr static_assert thread_local typeof \
    typeof_unqual linux unix i386 float_t double_t signgam math_errhandling INFINITY NAN NULL \
    MAXFLOAT fpclassify isfinite isnormal isgreater isgreaterequal isless islessequal \
    islessgreater isunordered iscanonical iseqsig issignaling issubnormal iszero abort alloca \
    aligned_alloc bcmp bcopy bzero calloc exit execl execle execlp execv execve execvp ffs ffsl \
    ffsll fork fprintf fputc fputs free fscanf fwrite gettext dgettext dcgettext imaxabs index \
    isalnum isalpha isascii isblank iscntrl isdigit isgraph islower isprint ispunct isspace isupper \
    isxdigit labs llabs malloc memchr memcmp memcpy memmove mempcpy memset printf putc putchar puts \
    realloc rindex scanf snprintf sprintf sscanf stpcpy stpncpy strcasecmp strcat strchr strcmp \
    strcpy strcspn strdup strfmon strftime strlen strncasecmp strncat strncmp strncpy strndup \
    strnlen strpbrk strrchr strspn strstr toascii tolower toupper towlower towupper vfprintf \
    vfscanf vprintf vscanf vsnprintf vsprintf vsscanf";
/// Functions of <math.h> and <complex.h>. Each also comes with the suffixes of `C_PRECISIONS`.
const C_MATHEMATICS: &str = "acos acosh acospi asin asinh asinpi atan atan2 atan2pi atanh atanpi \
    canonicalize cbrt ceil compoundn copysign cos cosh cospi drem erf erfc exp exp10 exp10m1 exp2 \
    exp2m1 expm1 fabs fdim finite floor fma fmax fmaximum fmaximum_mag fmaximum_mag_num \
    fmaximum_num fmaxmag fmin fminimum fminimum_mag fminimum_mag_num fminimum_num fminmag fmod \
    frexp fromfp fromfpx gamma getpayload hypot ilogb isinf isnan j0 j1 jn ldexp lgamma llogb \
    llrint llround log log10 log10p1 log1p log2 log2p1 logb logp1 lrint lround modf nan nearbyint \
    nextafter nextdown nexttoward nextup pow pow10 pown powr remainder remquo rint rootn round \
    roundeven rsqrt scalb scalbln scalbn setpayload setpayloadsig signbit significand sin sincos \
    sinh sinpi sqrt tan tanh tanpi tgamma totalorder totalordermag trunc ufromfp ufromfpx y0 y1 yn \
    fadd fsub fmul fdiv ffma fsqrt dadd dsub dmul ddiv dfma dsqrt cabs cacos cacosh carg casin \
    casinh catan catanh ccos ccosh cexp cimag clog clog10 conj cpow cproj creal csin csinh csqrt \
    ctan ctanh";
const C_PRECISIONS: [&str; 13] =
    ["", "f", "l", "f16", "f32", "f64", "f128", "f32x", "f64x", "d32", "d64", "d128", "_r"];
/// Starts of the macros of <math.h>.
const C_PREFIXES: [&str; 5] = ["FP_", "HUGE_VAL", "MATH_ERR", "M_", "SNAN"];

/// Keywords, reserved words and built-in functions, apart from the families below.
const GLSL_WORDS: &str = "active attribute buffer cast centroid class coherent common defined \
    discard external filter fixed flat half highp input interface invariant layout lowp mediump \
    namespace noinline noperspective output packed partition patch precise precision public \
    readonly resource row_major sample shared smooth subroutine superp template this uint using \
    varying writeonly atomic_uint acos acosh all any asin asinh atan atanh barrier bitCount \
    bitfieldExtract bitfieldInsert bitfieldReverse ceil clamp cos cosh cross dFdx dFdxCoarse \
    dFdxFine dFdy dFdyCoarse dFdyFine degrees determinant distance dot equal exp faceforward \
    findLSB findMSB floatBitsToInt floatBitsToUint floor fma fract frexp ftransform fwidth \
    fwidthCoarse fwidthFine greaterThan greaterThanEqual intBitsToFloat inverse inversesqrt isinf \
    isnan ldexp length lessThan lessThanEqual log matrixCompMult max min mix mod modf noise1 noise2 \
    noise3 noise4 normalize not notEqual outerProduct packDouble2x32 packHalf2x16 packSnorm2x16 \
    packSnorm4x8 packUnorm2x16 packUnorm4x8 pow radians reflect refract round roundEven sign sin \
    sinh smoothstep step tan tanh transpose trunc uintBitsToFloat";
/// Types such as `ivec4` and `dmat2x3`: a stem, and then a size.
const GLSL_SIZED: [&str; 9] =
    ["vec", "bvec", "dvec", "fvec", "hvec", "ivec", "uvec", "mat", "dmat"];
/// Types and functions such as `usampler2DArray` and `textureLod`: a stem, and then a dimension or
/// a capital.
const GLSL_FAMILIES: [&str; 12] = [
    "sampler", "isampler", "usampler", "image", "iimage", "uimage", "texture", "itexture",
    "utexture", "texel", "atomic", "subpass",
];

/// Fails unless a function of this name compiles.
pub(super) fn check(name: &str, language: Language) -> Result<()> {
    let is_word = name.starts_with(|first: char| first.is_ascii_alphabetic())
        && name.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '_');
    ensure!(
        is_word && name.len() <= MAX_NAME,
        InvalidArgument,
        "name {name:.70?} cannot name a function; use a letter and up to 62 more letters, digits and _"
    );
    let is_taken = match language {
        Language::C => is_taken_in_c(name),
        Language::Glsl => is_taken_in_glsl(name),
    };
    ensure!(
        !is_taken && !is_among(name, COMMON),
        InvalidArgument,
        "name {name:?} cannot name a function, as the language or its library has taken it; choose \
         another, such as \"shape\""
    );
    Ok(())
}

fn is_among(name: &str, words: &str) -> bool {
    words.split(' ').any(|word| word == name)
}

fn is_taken_in_c(name: &str) -> bool {
    let mut stems = C_PRECISIONS.iter().filter_map(|suffix| name.strip_suffix(suffix));
    let is_macro = C_PREFIXES.iter().any(|prefix| {
        let rest = name.strip_prefix(prefix);
        rest.is_some_and(|rest| !rest.starts_with(char::is_lowercase))
    });
    is_macro || is_among(name, C_WORDS) || stems.any(|stem| is_among(stem, C_MATHEMATICS))
}

fn is_taken_in_glsl(name: &str) -> bool {
    let is_size = |rest: &str| rest.split('x').all(|size| ["2", "3", "4"].contains(&size));
    let is_member = |rest: &str| {
        let has_dimension = ["1D", "2D", "3D"].iter().any(|size| rest.starts_with(size));
        has_dimension || rest.starts_with(char::is_uppercase)
    };
    is_among(name, GLSL_WORDS)
        || ["sampler", "texture"].contains(&name)
        || name.starts_with("gl_")
        || name.starts_with("GL_")
        || name.contains("__")
        || GLSL_SIZED.iter().any(|stem| name.strip_prefix(stem).is_some_and(is_size))
        || GLSL_FAMILIES.iter().any(|stem| name.strip_prefix(stem).is_some_and(is_member))
}
