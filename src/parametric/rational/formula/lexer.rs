//! The tokens of a formula.

use dashu_int::IBig;
use dashu_ratio::RBig;

use crate::error::{Error, ErrorKind, Result};
use crate::exact::number::times_power_of_ten;

/// Bytes of one formula.
const MAX_LENGTH: usize = 1 << 16;
/// Digits of a number, and the size of its decimal exponent.
const MAX_DIGITS: usize = 1000;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token<'a> {
    Number(RBig),
    Name(&'a str),
    Symbol(char),
    End,
}

pub(super) struct Lexer<'a> {
    text: &'a str,
    /// The current token, and the bytes at which it starts and ends.
    pub token: Token<'a>,
    pub start: usize,
    end: usize,
}

/// Whether `name` occurs as a whole word.
pub(super) fn mentions(text: &str, name: &str) -> bool {
    text.len() <= MAX_LENGTH && text.split(|c: char| !c.is_alphabetic()).any(|word| word == name)
}

impl<'a> Lexer<'a> {
    pub(super) fn new(text: &'a str) -> Result<Self> {
        ensure!(
            text.len() <= MAX_LENGTH,
            LimitExceeded,
            "it is past the limit of {MAX_LENGTH} bytes; give coefficient arrays instead"
        );
        let mut lexer = Self { text, token: Token::End, start: 0, end: 0 };
        lexer.advance()?;
        Ok(lexer)
    }

    /// An error at a byte of the text. Positions count characters from 1.
    pub(super) fn error(&self, kind: ErrorKind, at: usize, cause: impl std::fmt::Display) -> Error {
        Error::new(kind, format!("position {}: {cause}", self.text[..at].chars().count() + 1))
    }

    /// A parse error at the current token.
    pub(super) fn expected(&self, what: &str) -> Error {
        let found = match self.token {
            Token::End => "the formula ends".into(),
            _ => format!("found `{}`", self.text[self.start..self.end].escape_debug()),
        };
        self.error(ErrorKind::Parse, self.start, format!("expected {what}, but {found}"))
    }

    pub(super) fn advance(&mut self) -> Result<()> {
        let rest = self.text[self.end..].trim_start();
        self.start = self.text.len() - rest.len();
        let (token, length) = match rest.chars().next() {
            None => (Token::End, 0),
            Some('0'..='9' | '.') => self.number(rest)?,
            Some('*') if rest.starts_with("**") => (Token::Symbol('^'), 2),
            Some(minus @ '−') => (Token::Symbol('-'), minus.len_utf8()),
            Some(letter) if letter.is_alphabetic() => {
                let length = rest.find(|c: char| !c.is_alphanumeric()).unwrap_or(rest.len());
                (Token::Name(&rest[..length]), length)
            }
            Some(symbol) => (Token::Symbol(symbol), symbol.len_utf8()),
        };
        (self.token, self.end) = (token, self.start + length);
        Ok(())
    }

    /// Moves past `symbol` if it comes next.
    pub(super) fn take(&mut self, symbol: char) -> Result<bool> {
        let found = self.token == Token::Symbol(symbol);
        if found {
            self.advance()?;
        }
        Ok(found)
    }

    fn number(&self, text: &'a str) -> Result<(Token<'a>, usize)> {
        let (whole, rest) = split_digits(text);
        let (fraction, mut rest) = rest.strip_prefix('.').map_or(("", rest), split_digits);
        let mut exponent = Some(0);
        if let Some(signed) = rest.strip_prefix(['e', 'E']) {
            let (digits, after) = split_digits(signed.strip_prefix(['+', '-']).unwrap_or(signed));
            if !digits.is_empty() {
                (exponent, rest) = (signed[..signed.len() - after.len()].parse().ok(), after);
            }
        }
        let digits = [whole, fraction].concat();
        let small = |power: &isize| power.unsigned_abs().max(digits.len()) <= MAX_DIGITS;
        let Some(exponent) = exponent.filter(small) else {
            let cause = format!("the number's digits or exponent pass the limit of {MAX_DIGITS}");
            return Err(self.error(ErrorKind::LimitExceeded, self.start, cause));
        };
        let Ok(digits) = digits.parse::<IBig>() else {
            return Err(self.error(ErrorKind::Parse, self.start, "a decimal point needs a digit"));
        };
        let value = times_power_of_ten(digits, exponent - fraction.len() as isize);
        Ok((Token::Number(value), text.len() - rest.len()))
    }
}

fn split_digits(text: &str) -> (&str, &str) {
    text.split_at(text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len()))
}
