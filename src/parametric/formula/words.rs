//! Whether a word is a name, a function, or a product with its signs left out, such as `rcost`.

use std::collections::BTreeSet;

use super::function::{Callee, LONGEST_NAME};
use super::greek;
use super::layout::Clause;
use super::lexer::{Lexeme, Token, ambiguous, placed};
use crate::error::Result;

/// Names that are parameters unless the caller says otherwise, in the order that they take.
const CONVENTIONAL: [&str; 8] = ["s", "t", "u", "v", "theta", "vartheta", "phi", "varphi"];
/// Letters that may stand before a function, or make up a product on their own.
const LONGEST_PREFIX: usize = 2;
const LONGEST_PRODUCT: usize = 3;
/// MATLAB and SymPy spell the inverse functions so, and people a product with `a`.
const SHORT_INVERSES: [&str; 3] = ["asin", "acos", "atan"];

/// The place of a conventional parameter in their order.
pub(super) fn conventional_rank(name: &str) -> Option<usize> {
    let rank = |name: &str| CONVENTIONAL.iter().position(|own| own.eq_ignore_ascii_case(name));
    match name.len() {
        1 => CONVENTIONAL.iter().position(|own| *own == name),
        2 => rank(&greek::spelled_out(name)),
        _ => rank(name),
    }
}

/// What all the formulas together say about how to read a word.
pub(super) struct Vocabulary<'a> {
    /// Named by the caller, and so never split.
    declared: BTreeSet<&'a str>,
    parameters: BTreeSet<&'a str>,
    words: BTreeSet<&'a str>,
    /// Whoever writes `*` in one place is likely to write it everywhere.
    writes_products: bool,
}

impl<'a> Vocabulary<'a> {
    pub(super) fn new(
        clauses: &[Clause<'a>],
        parameters: &[&'a str],
        constants: &[&'a str],
    ) -> Self {
        let tokens = || clauses.iter().flat_map(|clause| &clause.tokens);
        let word = |token: &Token<'a>| match token.lexeme {
            Lexeme::Word(word) | Lexeme::Name(word) => Some(word),
            _ => None,
        };
        let declared: BTreeSet<_> = parameters.iter().chain(constants).copied().collect();
        Self {
            words: tokens().filter_map(word).chain(declared.iter().copied()).collect(),
            declared,
            parameters: parameters.iter().copied().collect(),
            writes_products: tokens().any(|token| token.is('*')),
        }
    }

    /// Replaces each word by what it stands for.
    pub(super) fn resolve(&self, clause: &mut Clause<'a>) -> Result<()> {
        for token in std::mem::take(&mut clause.tokens) {
            let Lexeme::Word(word) = token.lexeme else {
                clause.tokens.push(token);
                continue;
            };
            let pieces =
                self.product(word).map_err(|error| placed(error, clause.text, token.start))?;
            let Some(pieces) = pieces else {
                clause.tokens.push(Token { lexeme: self.lexeme(word), ..token });
                continue;
            };
            let mut start = token.start;
            for piece in pieces {
                let end = start + piece.len();
                clause.tokens.push(Token { lexeme: self.lexeme(piece), start, end });
                start = end;
            }
        }
        Ok(())
    }

    fn lexeme(&self, word: &'a str) -> Lexeme<'a> {
        match word {
            _ if self.declared.contains(word) => Lexeme::Name(word),
            "pi" | "Pi" | "PI" | "π" => Lexeme::Pi,
            "Degree" => Lexeme::Symbol('°'),
            _ => Callee::named(word).map_or(Lexeme::Name(word), Lexeme::Function),
        }
    }

    fn is_parameter(&self, piece: &str) -> bool {
        match self.parameters.is_empty() {
            true => conventional_rank(piece).is_some(),
            false => self.parameters.contains(piece),
        }
    }

    /// The factors of a word that is a product.
    fn product(&self, word: &'a str) -> Result<Option<Vec<&'a str>>> {
        let is_plain = word.len() > 1 && word.bytes().all(|letter| letter.is_ascii_alphabetic());
        if !is_plain || self.declared.contains(word) || greek::is_name(word) {
            return Ok(None);
        }
        if SHORT_INVERSES.contains(&word) && self.suggests_a_factor() {
            let function = &word[1..];
            return Err(ambiguous(word, [&format!("a*{function}"), &format!("arc{function}")]));
        }
        if !matches!(self.lexeme(word), Lexeme::Name(_)) {
            return Ok(None);
        }
        let pieces = pieces(word);
        if self.holds_a_call(&pieces) {
            return Ok(Some(pieces));
        }
        let stands_alone = |piece: &&str| *piece == "pi" || self.words.contains(piece);
        let all_known = pieces.len() <= LONGEST_PRODUCT && pieces.iter().all(stands_alone);
        let scales_parameter = matches!(pieces[..], [_, last] if self.is_parameter(last));
        if !self.writes_products {
            return Ok((all_known || scales_parameter).then_some(pieces));
        }
        if all_known || scales_parameter && stands_alone(&pieces[1]) {
            let product = pieces.join("*");
            fail!(
                Parse,
                "`{word}` can be read as `{product}` or as one name; write the product with *, or \
                 declare the name as a constant"
            );
        }
        Ok(None)
    }

    /// Whether the pieces are a few letters, and then functions that are each followed by a
    /// parameter or by nothing.
    fn holds_a_call(&self, pieces: &[&str]) -> bool {
        let is_function = |piece: &&str| Callee::named(piece).is_some();
        let Some(first) = pieces.iter().position(is_function) else { return false };
        let is_call = |call: &[&str]| {
            is_function(&call[0]) && call.get(1).is_none_or(|last| self.is_parameter(last))
        };
        first <= LONGEST_PREFIX && pieces[first..].chunks(2).all(is_call)
    }

    /// Whether `acos(t)` may well mean `a*cos(t)`.
    fn suggests_a_factor(&self) -> bool {
        let is_scaled_call = |word: &&str| {
            word.is_ascii() && Callee::named(word).is_none() && self.holds_a_call(&pieces(word))
        };
        self.words.contains("a")
            || self.words.contains("asin") && self.words.contains("acos")
            || self.words.iter().any(is_scaled_call)
    }
}

/// An ASCII word cut into functions, `pi`, names of Greek letters and single letters.
fn pieces(word: &str) -> Vec<&str> {
    let mut pieces = Vec::new();
    let mut rest = word;
    while !rest.is_empty() {
        let is_function = |&length: &usize| {
            let name = rest.get(..length).filter(|name| !SHORT_INVERSES.contains(name));
            matches!(name.and_then(Callee::named), Some(Callee::Plain(_) | Callee::SquareRoot))
        };
        let function = (3..=LONGEST_NAME).rev().find(is_function);
        let pi = rest.starts_with("pi").then_some(2);
        let (piece, later) =
            rest.split_at(function.or(pi).or(greek::leading_name(rest)).unwrap_or(1));
        pieces.push(piece);
        rest = later;
    }
    pieces
}
