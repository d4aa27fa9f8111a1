//! The tokens of a formula. Signs that mean the same become one symbol here: `.*` and `·` are `*`,
//! and `²` is `^` and `2`.

use dashu_int::IBig;
use dashu_ratio::RBig;

use super::function::{Callee, LONGEST_NAME};
use super::greek;
use crate::error::{Error, ErrorKind, Result};
use crate::exact::number::times_power_of_ten;

/// Bytes of one text.
const MAX_LENGTH: usize = 1 << 16;
/// Digits of a number, and the size of its decimal exponent.
const MAX_DIGITS: usize = 1000;
const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
/// Spellings of more than one character. A space stands for no token.
const SPELLINGS: [(&str, char); 18] = [
    ("**", '^'),
    (".*", '*'),
    ("./", '/'),
    (".^", '^'),
    (":=", '='),
    ("==", '='),
    ("\\cdot", '*'),
    ("\\times", '*'),
    ("\\frac", FRACTION),
    ("\\left", ' '),
    ("\\right", ' '),
    ("\\,", ' '),
    ("np.", ' '),
    ("numpy.", ' '),
    ("math.", ' '),
    ("Math.", ' '),
    ("sp.", ' '),
    ("sympy.", ' '),
];
/// The symbol for LaTeX's `\frac`.
pub(super) const FRACTION: char = '⅟';

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Lexeme<'a> {
    Number(RBig),
    /// Letters that may yet prove to be a function or a product.
    Word(&'a str),
    Name(&'a str),
    Function(Callee),
    Pi,
    Symbol(char),
    End,
}

#[derive(Clone, Debug)]
pub(super) struct Token<'a> {
    pub lexeme: Lexeme<'a>,
    /// The bytes at which it starts and ends.
    pub start: usize,
    pub end: usize,
}

impl Token<'_> {
    pub(super) fn is(&self, symbol: char) -> bool {
        matches!(self.lexeme, Lexeme::Symbol(own) if own == symbol)
    }

    pub(super) fn opens(&self) -> bool {
        matches!(self.lexeme, Lexeme::Symbol('(' | '[' | '{'))
    }

    pub(super) fn closes(&self) -> bool {
        matches!(self.lexeme, Lexeme::Symbol(')' | ']' | '}'))
    }
}

/// Puts the place of a byte before an error. Positions count characters from 1.
pub(super) fn placed(error: Error, text: &str, byte: usize) -> Error {
    error.about(format_args!("position {}", text[..byte].chars().count() + 1))
}

/// The refusal of a spelling that has two readings.
pub(super) fn ambiguous(spelling: &str, readings: [&str; 2]) -> Error {
    let [first, second] = readings;
    error!(Parse, "`{spelling}` can be read as `{first}` or as `{second}`; write the one you mean")
}

pub(super) fn tokens(text: &str) -> Result<Vec<Token<'_>>> {
    ensure!(
        text.len() <= MAX_LENGTH,
        LimitExceeded,
        "it is past the limit of {MAX_LENGTH} bytes; give coefficient arrays instead"
    );
    let mut tokens: Vec<Token> = Vec::new();
    let mut rest = text.trim_start();
    while !rest.is_empty() {
        let start = text.len() - rest.len();
        let follows_superscript = text[..start].ends_with('⁻');
        if is_superscript(rest) && !follows_superscript {
            tokens.push(Token { lexeme: Lexeme::Symbol('^'), start, end: start });
        }
        let (lexeme, length) = next(rest).map_err(|error| placed(error, text, start))?;
        if lexeme != Lexeme::Symbol(' ') {
            tokens.push(Token { lexeme, start, end: start + length });
        }
        rest = rest[length..].trim_start();
    }
    Ok(tokens)
}

fn is_superscript(text: &str) -> bool {
    text.starts_with(SUPERSCRIPTS) || text.starts_with('⁻')
}

/// The first token of a text that is not empty, and its length.
fn next(text: &str) -> Result<(Lexeme<'_>, usize)> {
    if let Some((spelling, symbol)) = SPELLINGS.iter().find(|entry| text.starts_with(entry.0)) {
        return Ok((Lexeme::Symbol(*symbol), spelling.len()));
    }
    let first = text.chars().next().expect("the text is not empty");
    let enclosed = |open: &str, close: char| Some(text.strip_prefix(open)?.split_once(close)?.0);
    if let Some(name) = enclosed("`", '`').filter(|name| !name.trim().is_empty()) {
        return Ok((Lexeme::Name(name), name.len() + 2));
    }
    if let Some(word) = enclosed("\\[", ']').filter(|word| greek::is_name(word) || *word == "Pi") {
        return Ok((Lexeme::Word(word), word.len() + 3));
    }
    let lexeme = match first {
        '0'..='9' | '.' => return number(text),
        _ if SUPERSCRIPTS.contains(&first) => return superscript(text),
        _ if first.is_alphabetic() => {
            let length = word_length(text, first);
            return Ok((Lexeme::Word(&text[..length]), length));
        }
        '\\' if text[1..].starts_with(char::is_alphabetic) => Lexeme::Symbol(' '),
        '−' | '–' | '⁻' => Lexeme::Symbol('-'),
        '·' | '⋅' | '×' | '∗' | '∙' => Lexeme::Symbol('*'),
        '÷' | '∕' => Lexeme::Symbol('/'),
        '⟨' => Lexeme::Symbol('('),
        '⟩' => Lexeme::Symbol(')'),
        '√' => Lexeme::Function(Callee::SquareRoot),
        _ => Lexeme::Symbol(first),
    };
    Ok((lexeme, first.len_utf8()))
}

/// The bytes from the start of `text` that all pass a test.
fn run(text: &str, test: impl Fn(char) -> bool) -> usize {
    text.find(|letter| !test(letter)).unwrap_or(text.len())
}

/// A word is one Greek letter or a run of other letters, and then any subscript.
fn word_length(text: &str, first: char) -> usize {
    let letters = match greek::is_letter(first) {
        true => first.len_utf8(),
        false => run(text, |letter| letter.is_alphabetic() && !greek::is_letter(letter)),
    };
    let is_digit = |digit: char| digit.is_ascii_digit() || ('₀'..='₉').contains(&digit);
    let numbered = letters + run(&text[letters..], is_digit);

    // The digits in `sin2t` and `acos3t` start the argument, but not those in `log10`.
    let tails =
        (letters.saturating_sub(LONGEST_NAME)..letters).filter_map(|at| text.get(at..letters));
    let ends_in_function =
        tails.filter(|tail| tail.len() > 2).any(|tail| Callee::named(tail).is_some());
    if first == 'π' || ends_in_function && Callee::named(&text[..numbered]).is_none() {
        return letters;
    }
    let Some(subscript) = text[numbered..].strip_prefix('_') else { return numbered };
    let length = match subscript.chars().next() {
        Some('{') => subscript.find('}').map_or(0, |close| close + 1),
        Some('0'..='9') => run(subscript, is_digit),
        _ => run(subscript, |letter| letter.is_alphabetic() || is_digit(letter) || letter == '_'),
    };
    numbered + 1 + length
}

fn superscript(text: &str) -> Result<(Lexeme<'static>, usize)> {
    let length = run(text, |digit| SUPERSCRIPTS.contains(&digit));
    let value = |digit| SUPERSCRIPTS.iter().position(|&own| own == digit);
    let digits: String = text[..length].chars().filter_map(value).map(|k| k.to_string()).collect();
    Ok((number(&digits)?.0, length))
}

fn split_digits(text: &str) -> (&str, &str) {
    text.split_at(run(text, |digit| digit.is_ascii_digit()))
}

fn number(text: &str) -> Result<(Lexeme<'static>, usize)> {
    let (whole, after_whole) = split_digits(text);
    let (fraction, after_fraction) =
        after_whole.strip_prefix('.').map_or(("", after_whole), split_digits);
    let (exponent, rest) = decimal_exponent(after_fraction);
    let digits = [whole, fraction].concat();
    let small = |power: &isize| power.unsigned_abs().max(digits.len()) <= MAX_DIGITS;
    let Some(exponent) = exponent.filter(small) else {
        fail!(LimitExceeded, "the number's digits or exponent pass the limit of {MAX_DIGITS}");
    };
    let Ok(digits) = digits.parse::<IBig>() else {
        return Err(Error::new(ErrorKind::Parse, "a decimal point needs a digit"));
    };
    let value = times_power_of_ten(digits, exponent - fraction.len() as isize);
    Ok((Lexeme::Number(value), text.len() - rest.len()))
}

/// The exponent after `e`, or Mathematica's `*^`, unless it overflows; and the text that is left.
fn decimal_exponent(text: &str) -> (Option<isize>, &str) {
    let Some(signed) = text.strip_prefix(['e', 'E']).or_else(|| text.strip_prefix("*^")) else {
        return (Some(0), text);
    };
    let (digits, rest) = split_digits(signed.strip_prefix(['+', '-']).unwrap_or(signed));
    if digits.is_empty() {
        return (Some(0), text);
    }
    (signed[..signed.len() - rest.len()].parse().ok(), rest)
}
