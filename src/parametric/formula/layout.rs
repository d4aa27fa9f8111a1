//! From texts to one formula per coordinate: lists such as `{cos(t), sin(t)}`, and labels such as
//! `x(t) =`.

use super::lexer::{self, Lexeme, Token};
use crate::error::{Error, Result};

/// Coordinates of a shape.
const MAX_DIMENSION: usize = 8;
pub(super) const AXES: [&str; 4] = ["x", "y", "z", "w"];

/// One formula, with what stood before its `=`.
pub(super) struct Clause<'a> {
    /// All the text that it came in, which the tokens' positions refer to.
    pub text: &'a str,
    pub label: Option<&'a str>,
    /// The names in the label's brackets.
    pub arguments: Vec<&'a str>,
    pub tokens: Vec<Token<'a>>,
    /// The byte at which it ends.
    pub end: usize,
}

impl<'a> Clause<'a> {
    fn new(text: &'a str, tokens: &[Token<'a>], end: usize) -> Self {
        let mut clause = Self { text, label: None, arguments: Vec::new(), tokens: Vec::new(), end };
        let head = tokens.iter().position(|token| token.is('=')).map(|equals| &tokens[..equals]);
        let skipped = match head.and_then(|head| Some((head.len(), label(head)?))) {
            Some((length, names)) => {
                clause.label = Some(names[0]);
                clause.arguments = names[1..].to_vec();
                length + 1
            }
            None => 0,
        };
        let (arguments, body) = without_lambda(&tokens[skipped..]);
        clause.arguments.extend(arguments);
        clause.tokens = body.to_vec();
        clause
    }
}

/// The arguments and the body of MATLAB's `@(u, v) …` or Maple's `t -> …`. Anything else is all body.
fn without_lambda<'t, 'a>(tokens: &'t [Token<'a>]) -> (Vec<&'a str>, &'t [Token<'a>]) {
    let arrow = tokens.windows(2).position(|pair| pair[0].is('-') && pair[1].is('>'));
    let (head, body) = match (tokens.first(), arrow) {
        (Some(first), _) if first.is('@') => {
            let end = tokens.iter().position(Token::closes).map_or(1, |close| close + 1);
            (&tokens[1..end], &tokens[end..])
        }
        (_, Some(at)) => (&tokens[..at], &tokens[at + 2..]),
        _ => return (Vec::new(), tokens),
    };
    let listed = head.iter().filter(|token| !token.opens() && !token.closes() && !token.is(','));
    let name =
        |token: &Token<'a>| if let Lexeme::Word(name) = token.lexeme { Some(name) } else { None };
    listed.map(name).collect::<Option<_>>().map_or((Vec::new(), tokens), |names| (names, body))
}

/// The names in `x` or `x(u, v)`.
fn label<'a>(head: &[Token<'a>]) -> Option<Vec<&'a str>> {
    let name = |token: &Token<'a>| match token.lexeme {
        // Mathematica writes `x[t_] :=`.
        Lexeme::Word(name) | Lexeme::Name(name) => Some(name.trim_end_matches('_')),
        _ => None,
    };
    let arguments = match head {
        [_] => Vec::new(),
        [_, open, inner @ .., close] if open.opens() && close.closes() => {
            inner.split(|token| token.is(',')).collect()
        }
        _ => return None,
    };
    let lone = |tokens: &[Token<'a>]| if let [token] = tokens { name(token) } else { None };
    std::iter::once(&head[..1]).chain(arguments).map(lone).collect()
}

/// The subject of an error in the formula of one coordinate.
pub(super) fn about_formula(error: Error, index: usize, count: usize) -> Error {
    match AXES.get(index).filter(|_| count <= 3) {
        Some(axis) => error.about(format_args!("formula for {axis}")),
        None => error.about(format_args!("formula {}", index + 1)),
    }
}

/// A lone text is a list of all formulas. Labels that are x, y and z set the order.
pub(super) fn formulas<'a>(given: &[&'a str]) -> Result<Vec<Clause<'a>>> {
    let check_count = |count: usize| {
        ensure!(
            count >= 2,
            InvalidArgument,
            "a shape takes 2 or 3 formulas, one per coordinate, not {count}"
        );
        ensure!(
            count <= MAX_DIMENSION,
            LimitExceeded,
            "{count} formulas are past the limit of {MAX_DIMENSION}"
        );
        Ok(())
    };
    let texts = &statements(given);
    let mut clauses = if let [text] = texts[..] {
        let clauses = vector(text).map_err(|error| error.about("formulas"))?;
        check_count(clauses.len())?;
        clauses
    } else {
        check_count(texts.len())?;
        let read = |(index, text): (usize, &&'a str)| {
            let tokens =
                lexer::tokens(text).map_err(|error| about_formula(error, index, texts.len()))?;
            Ok(Clause::new(text, without_final_mark(&tokens), text.len()))
        };
        texts.iter().enumerate().map(read).collect::<Result<_>>()?
    };
    let axis = |clause: &Clause| {
        AXES.iter()
            .position(|axis| clause.label.is_some_and(|label| label.eq_ignore_ascii_case(axis)))
    };
    if clauses.iter().all(|clause| axis(clause).is_some()) {
        clauses.sort_by_key(axis);
    }
    for (index, clause) in clauses.iter().enumerate() {
        if let Some(label) = clause
            .label
            .filter(|_| clauses[..index].iter().any(|other| other.label == clause.label))
        {
            fail!(InvalidArgument, "there are two formulas for {label}; give one per coordinate");
        }
    }
    Ok(clauses)
}

/// A lone text with semicolons outside all brackets is several texts, each with its own positions.
fn statements<'a>(texts: &[&'a str]) -> Vec<&'a str> {
    let [text] = texts else { return texts.to_vec() };
    let is_balanced = |piece: &&str| {
        piece.matches(['(', '[', '{', '<', '⟨']).count()
            == piece.matches([')', ']', '}', '>', '⟩']).count()
    };
    let filled = text.trim_end().split(';').filter(|piece| !piece.is_empty());
    let pieces: Vec<&str> = filled
        .map(|piece| piece.strip_prefix('\n').unwrap_or(piece))
        .take(MAX_DIMENSION + 1)
        .collect();
    let is_wrapped = is_balanced(text) && !pieces.iter().all(is_balanced);
    if (2..=MAX_DIMENSION).contains(&pieces.len()) && !is_wrapped { pieces } else { vec![text] }
}

/// A statement copied from a program ends in a semicolon.
fn without_final_mark<'t, 'a>(tokens: &'t [Token<'a>]) -> &'t [Token<'a>] {
    let marks = tokens.iter().rev().take_while(|token| token.is(';') || token.is(',')).count();
    &tokens[..tokens.len() - marks]
}

/// A list that may stand in brackets, and have a label of its own, as in `r(t) = (t, t^2)`.
fn vector(text: &str) -> Result<Vec<Clause<'_>>> {
    let mut clauses = list(text)?;
    if let [whole] = &clauses[..]
        && let [open, inner @ .., close] = &whole.tokens[..]
        && (open.opens() && close.closes() || open.is('<') && close.is('>'))
    {
        let arguments = whole.arguments.clone();
        clauses = split(text, inner, close.start);
        clauses[0].arguments.extend(arguments);
    }
    Ok(clauses)
}

/// The items of a text.
pub(super) fn list(text: &str) -> Result<Vec<Clause<'_>>> {
    Ok(split(text, &lexer::tokens(text)?, text.len()))
}

/// Cuts outside all brackets: at semicolons or, if there are none, at commas, or else at line ends.
/// A comma among semicolons may be a decimal one, and is left for the parser to refuse.
fn split<'a>(text: &'a str, all: &[Token<'a>], end: usize) -> Vec<Clause<'a>> {
    let tokens = without_final_mark(all);
    let mut outside = Vec::new();
    let mut depth = 0isize;
    for (index, token) in tokens.iter().enumerate() {
        if depth == 0 {
            outside.push(index);
        }
        depth += isize::from(token.opens()) - isize::from(token.closes());
    }
    let mark = [';', ','].into_iter().find(|&mark| outside.iter().any(|&at| tokens[at].is(mark)));
    let is_cut = |&at: &usize| match mark {
        Some(mark) => tokens[at].is(mark),
        None => at > 0 && text[tokens[at - 1].end..tokens[at].start].contains('\n'),
    };
    let mut clauses = Vec::new();
    let mut first = 0;
    for cut in outside.into_iter().filter(is_cut) {
        let repeats_mark = cut == first && cut > 0 && tokens[cut - 1].end == tokens[cut].start;
        if !repeats_mark {
            clauses.push(Clause::new(text, &tokens[first..cut], tokens[cut].start));
        }
        first = cut + usize::from(mark.is_some());
    }
    clauses.push(Clause::new(text, &tokens[first..], end));
    clauses
}
