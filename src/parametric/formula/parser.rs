//! Recursive descent, to a bounded depth.
//!
//! ```text
//! sum     = product { ("+" | "-") product }
//! product = signed { ("*" | "/") signed | power }       the last is an implied product
//! signed  = ("+" | "-") signed | power
//! power   = atom [ "°" ] [ "^" signed ]
//! atom    = number | name | bracket | "|" sum "|" | function [ "^" number ] ( bracket | bare )
//! bare    = [ number ] { name }                         as in sin 2t
//! ```
//!
//! Conventions differ on how tightly an implied product binds. Where that matters, as in `1/2t`,
//! the formula is refused with both readings.

use std::collections::BTreeMap;

use super::function::{Callee, Function};
use super::graph::{Graph, Node, past_limit};
use super::greek;
use super::layout::Clause;
use super::lexer::{FRACTION, Lexeme, Token, ambiguous, placed};
use super::terms::NodeId;
use crate::error::{Error, Result};

/// Depth of brackets, signs and exponents. It bounds the parser's stack.
const MAX_NESTING: usize = 64;

/// How two factors with no sign between them are read.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Juxtaposition {
    Refused,
    /// As a product, unless that is ambiguous.
    Product,
    /// As a product that binds like `*`, which is Mathematica's rule.
    Times,
}

/// The node that each name stands for.
pub(super) type Bindings<'a> = BTreeMap<&'a str, NodeId>;

struct Parser<'p, 'a> {
    clause: &'p Clause<'a>,
    bindings: &'p Bindings<'a>,
    juxtaposition: Juxtaposition,
    graph: &'p mut Graph,
    end: Token<'a>,
    /// The index of the current token.
    at: usize,
    depth: usize,
    /// The innermost bracket is `|`, so the next one closes it.
    in_bars: bool,
}

/// A name that is not bound is a symbolic constant.
pub(super) fn parse<'a>(
    clause: &Clause<'a>,
    bindings: &Bindings<'a>,
    juxtaposition: Juxtaposition,
    graph: &mut Graph,
) -> Result<NodeId> {
    let end = Token { lexeme: Lexeme::End, start: clause.end, end: clause.end };
    let mut parser =
        Parser { clause, bindings, juxtaposition, graph, end, at: 0, depth: 0, in_bars: false };
    let root = parser.sum()?;
    match parser.token().lexeme {
        Lexeme::End => Ok(root),
        _ => Err(parser.expected("an operator (write products with *)")),
    }
}

impl<'a> Parser<'_, 'a> {
    fn sum(&mut self) -> Result<NodeId> {
        let mut left = self.product()?;
        while let Lexeme::Symbol(sign @ ('+' | '-')) = self.token().lexeme {
            let operator = self.advance();
            let right = self.product()?;
            left = self.combine(left, sign, right, operator)?;
        }
        Ok(left)
    }

    fn product(&mut self) -> Result<NodeId> {
        let first = self.at;
        let mut left = self.signed()?;
        let mut divisor_start = None;
        loop {
            let operator = self.at;
            if let Lexeme::Symbol(sign @ ('*' | '/')) = self.token().lexeme {
                self.advance();
                divisor_start = (sign == '/').then_some(self.at);
                let right = self.signed()?;
                left = self.combine(left, sign, right, operator)?;
            } else if self.starts_implied_factor() {
                let right = self.signed()?;
                if let Some(divisor) =
                    divisor_start.filter(|_| self.juxtaposition != Juxtaposition::Times)
                {
                    return Err(self.two_groupings(first, divisor, operator));
                }
                left = self.combine(left, '*', right, operator)?;
            } else {
                return Ok(left);
            }
        }
    }

    fn signed(&mut self) -> Result<NodeId> {
        if self.depth == MAX_NESTING {
            return Err(self.placed(past_limit("the nesting", MAX_NESTING), self.at));
        }
        self.depth += 1;
        let operand = match self.token().lexeme {
            Lexeme::Symbol(sign @ ('+' | '-')) => {
                let operator = self.advance();
                let inner = self.signed()?;
                if sign == '+' { inner } else { self.negate(inner, operator)? }
            }
            _ => self.power()?,
        };
        self.depth -= 1;
        Ok(operand)
    }

    fn power(&mut self) -> Result<NodeId> {
        let first = self.at;
        let atom = self.atom()?;
        let base = self.with_degree_sign(atom)?;
        if !self.token().is('^') {
            return Ok(base);
        }
        let operator = self.advance();
        let exponent = self.signed()?;
        if self.may_continue_exponent(base, operator) {
            let factor = self.advance();
            return Err(self.two_groupings(first, operator + 1, factor));
        }
        self.combine(base, '^', exponent, operator)
    }

    fn atom(&mut self) -> Result<NodeId> {
        match self.token().lexeme {
            Lexeme::Function(Callee::Power) => self.power_call(),
            Lexeme::Function(callee) => self.call(callee),
            Lexeme::Number(_) | Lexeme::Name(_) | Lexeme::Pi => self.leaf(),
            Lexeme::Symbol('|') => {
                let bar = self.at;
                let inner = self.bracket()?;
                self.apply(Callee::Plain(Function::Abs), inner, bar)
            }
            Lexeme::Symbol(FRACTION) => {
                let operator = self.advance();
                let numerator = self.bracket()?;
                let denominator = self.bracket()?;
                self.combine(numerator, '/', denominator, operator)
            }
            _ => self.bracket(),
        }
    }

    fn bracket(&mut self) -> Result<NodeId> {
        let close = match self.token().lexeme {
            Lexeme::Symbol('(') => ')',
            Lexeme::Symbol('[') => ']',
            Lexeme::Symbol('{') => '}',
            Lexeme::Symbol('|') => '|',
            _ => return Err(self.expected("a number, a name or `(`")),
        };
        self.advance();
        let outer_in_bars = std::mem::replace(&mut self.in_bars, close == '|');
        let inner = self.sum()?;
        self.in_bars = outer_in_bars;
        if !self.token().is(close) {
            return Err(self.expected(&format!("`{close}` or an operator")));
        }
        self.advance();
        Ok(inner)
    }

    fn call(&mut self, callee: Callee) -> Result<NodeId> {
        let name = self.advance();
        let exponent = self.exponent_of_function(name)?;
        let is_bracketed = self.token().opens() || self.token().is('|');
        let argument = if is_bracketed { self.bracket()? } else { self.bare_argument(name)? };
        let value = self.apply(callee, argument, name)?;
        exponent.map_or(Ok(value), |exponent| self.combine(value, '^', exponent, name))
    }

    /// `pow(a, b)`, or `Power[a, b]`.
    fn power_call(&mut self) -> Result<NodeId> {
        let name = self.advance();
        let close = if self.token().is('[') { ']' } else { ')' };
        self.pass(if close == ']' { '[' } else { '(' })?;
        let base = self.sum()?;
        self.pass(',')?;
        let exponent = self.sum()?;
        self.pass(close)?;
        self.combine(base, '^', exponent, name)
    }

    // The steps from here on do not recurse. Kept out of line, they stay off the deep stack.

    /// Moves past a symbol that must come next.
    #[inline(never)]
    fn pass(&mut self, symbol: char) -> Result<()> {
        if !self.token().is(symbol) {
            return Err(self.expected(&format!("`{symbol}`")));
        }
        self.advance();
        Ok(())
    }

    /// The 2 of `sin^2(t)`, or of `sin^{2}(t)`.
    #[inline(never)]
    fn exponent_of_function(&mut self, name: usize) -> Result<Option<NodeId>> {
        if !self.token().is('^') {
            return Ok(None);
        }
        self.advance();
        let is_braced = self.token().is('{') && self.token_at(self.at + 2).is('}');
        self.at += usize::from(is_braced);
        if self.token().is('-') {
            let function = self.spelling(name, name + 1);
            let readings = [&*format!("arc{function}"), &format!("1/{function}")];
            return Err(self.placed(ambiguous(self.spelling(name, self.at + 2), readings), name));
        }
        if !matches!(self.token().lexeme, Lexeme::Number(_)) {
            return Err(self.expected("a number as the function's power"));
        }
        let exponent = self.leaf()?;
        self.at += usize::from(is_braced);
        Ok(Some(exponent))
    }

    /// The `2t` of `sin 2t`.
    #[inline(never)]
    fn bare_argument(&mut self, name: usize) -> Result<NodeId> {
        let is_name = |token: &Token| matches!(token.lexeme, Lexeme::Name(_) | Lexeme::Pi);
        let is_number = |token: &Token| matches!(token.lexeme, Lexeme::Number(_));
        if self.juxtaposition == Juxtaposition::Refused
            || !is_name(self.token()) && !is_number(self.token())
        {
            return Err(self.expected("`(` after the function's name"));
        }
        // The argument runs up to its parameter, and a root sign covers one symbol only.
        let first = self.at;
        let is_root_sign = self.spelling(name, name + 1) == "√";
        let mut argument = self.leaf()?;
        while is_name(self.token()) && self.graph[argument].parameters == 0 && !is_root_sign {
            let factor = self.leaf()?;
            argument = self.combine(argument, '*', factor, first)?;
        }
        let next = self.token();
        let after_next = self.token_at(self.at + 1);
        let scales = next.is('/') || next.is('*') && self.graph[argument].parameters == 0;
        let continues = scales && !is_root_sign && (is_name(after_next) || is_number(after_next));
        if continues || next.is('^') || is_name(next) && (!is_root_sign || self.is_attached()) {
            let rest = self.at;
            self.at += if is_name(next) { 1 } else { 2 };
            let [function, head, tail] = [(name, first), (first, rest), (rest, self.at)]
                .map(|(from, to)| self.spelling(from, to));
            let readings = [
                &*format!("{function}({head}){tail}"),
                &format!("{function}({})", self.spelling(first, self.at)),
            ];
            return Err(self.placed(ambiguous(self.spelling(name, self.at), readings), name));
        }
        self.with_degree_sign(argument)
    }

    #[inline(never)]
    fn leaf(&mut self) -> Result<NodeId> {
        let at = self.advance();
        let node = match &self.token_at(at).lexeme {
            Lexeme::Number(value) => Node::Number(value.clone()),
            Lexeme::Name(name) if self.looks_like_a_call(name) => {
                let cause =
                    error!(Parse, "`{name}` is no known function; for a product, write `{name}*`");
                return Err(self.placed(cause, at));
            }
            Lexeme::Name(name) => match self.bindings.get(name) {
                Some(&bound) => return Ok(bound),
                None => Node::Constant(name.to_string()),
            },
            _ => Node::Pi,
        };
        self.graph.insert(node).map_err(|error| self.placed(error, at))
    }

    /// Whether the name just read is more likely a function, as in `f(t)` or `floor(t+1)`, than a
    /// factor, as in `a(t+1)`.
    fn looks_like_a_call(&self, name: &str) -> bool {
        if !self.token().opens() || !self.is_attached() {
            return false;
        }
        let letters = name.split(|letter: char| !letter.is_alphabetic()).next().unwrap_or(name);
        let is_special_function = ["gamma", "zeta"].contains(&&*name.to_lowercase());
        let is_long = letters.chars().count() > 1 && !greek::is_name(letters);
        let has_lone_argument = matches!(self.token_at(self.at + 1).lexeme, Lexeme::Name(_))
            && self.token_at(self.at + 2).closes();
        is_long || is_special_function || has_lone_argument
    }

    fn starts_implied_factor(&self) -> bool {
        let follows_number = matches!(self.token_at(self.at - 1).lexeme, Lexeme::Number(_));
        match self.token().lexeme {
            _ if self.juxtaposition == Juxtaposition::Refused => false,
            Lexeme::Name(_) | Lexeme::Function(_) | Lexeme::Pi | Lexeme::Symbol(FRACTION) => true,
            // `t 2` may have lost a superscript, and `1 000` may be one number.
            Lexeme::Number(_) => self.juxtaposition == Juxtaposition::Times && !follows_number,
            Lexeme::Symbol('|') => !self.in_bars,
            _ => self.token().opens(),
        }
    }

    /// Whether the name after a power may belong to its exponent: `e^2t` and `t^at`, not `u^2v`.
    fn may_continue_exponent(&self, base: NodeId, operator: usize) -> bool {
        let is_superscript = self.spelling(operator, operator + 1).is_empty();
        let is_open = match self.token_at(self.at - 1).lexeme {
            Lexeme::Number(_) => {
                let is_e = matches!(self.token_at(operator - 1).lexeme, Lexeme::Name("e" | "E"));
                (is_e || self.graph[base].is_numeric()) && !is_superscript
            }
            Lexeme::Name(_) | Lexeme::Pi => true,
            _ => false,
        };
        let follows =
            matches!(self.token().lexeme, Lexeme::Name(_) | Lexeme::Pi) && self.is_attached();
        is_open && follows && self.juxtaposition == Juxtaposition::Product
    }

    /// The refusal of the tokens from `first` to the current one, where the factor that starts at
    /// `factor` may or may not belong to the operand that starts at `operand`.
    #[inline(never)]
    fn two_groupings(&self, first: usize, operand: usize, factor: usize) -> Error {
        let tail = self.spelling(factor, self.at);
        let outside = format!("({})*{tail}", self.spelling(first, factor));
        let inside =
            format!("{}({}*{tail})", self.spelling(first, operand), self.spelling(operand, factor));
        self.placed(ambiguous(self.spelling(first, self.at), [&outside, &inside]), factor)
    }

    #[inline(never)]
    fn with_degree_sign(&mut self, angle: NodeId) -> Result<NodeId> {
        if !self.token().is('°') {
            return Ok(angle);
        }
        let sign = self.advance();
        self.graph.radians(angle).map_err(|error| self.placed(error, sign))
    }

    #[inline(never)]
    fn negate(&mut self, operand: NodeId, at: usize) -> Result<NodeId> {
        self.graph.insert(Node::Negate(operand)).map_err(|error| self.placed(error, at))
    }

    #[inline(never)]
    fn combine(
        &mut self,
        left: NodeId,
        operator: char,
        right: NodeId,
        at: usize,
    ) -> Result<NodeId> {
        let result = match operator {
            '+' => self.graph.insert(Node::Add(left, right)),
            '-' => {
                let negated = self.negate(right, at)?;
                self.graph.insert(Node::Add(left, negated))
            }
            '*' => self.graph.insert(Node::Multiply(left, right)),
            '/' => self.graph.insert(Node::Divide(left, right)),
            _ => self.graph.raise(left, right),
        };
        result.map_err(|error| self.placed(error, at))
    }

    #[inline(never)]
    fn apply(&mut self, callee: Callee, argument: NodeId, at: usize) -> Result<NodeId> {
        self.graph.call(callee, argument).map_err(|error| self.placed(error, at))
    }

    fn token(&self) -> &Token<'a> {
        self.token_at(self.at)
    }

    fn token_at(&self, index: usize) -> &Token<'a> {
        self.clause.tokens.get(index).unwrap_or(&self.end)
    }

    /// Moves past the current token, and returns its index.
    fn advance(&mut self) -> usize {
        self.at += 1;
        self.at - 1
    }

    /// Whether no space comes before the current token.
    fn is_attached(&self) -> bool {
        self.token_at(self.at - 1).end == self.token().start
    }

    /// The text of the tokens from `first` up to `end`.
    fn spelling(&self, first: usize, end: usize) -> &'a str {
        &self.clause.text[self.token_at(first).start..self.token_at(end - 1).end]
    }

    fn placed(&self, error: Error, index: usize) -> Error {
        placed(error, self.clause.text, self.token_at(index).start)
    }

    #[inline(never)]
    fn expected(&self, what: &str) -> Error {
        let found = match self.token().lexeme {
            Lexeme::End => "the formula ends".into(),
            _ => format!("found `{}`", self.spelling(self.at, self.at + 1).escape_debug()),
        };
        self.placed(error!(Parse, "expected {what}, but {found}"), self.at)
    }
}
