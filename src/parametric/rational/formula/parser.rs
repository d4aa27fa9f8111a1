//! Recursive descent, to a bounded depth, that folds constants and recognises affine angles.

use dashu_ratio::RBig;

use super::lexer::{Lexer, Token};
use super::program::{Function, Op, Program};
use super::scalar::{Affine, Scalar, bits};
use crate::error::{Error, ErrorKind, Result};

/// Depth of brackets, signs and exponents. It bounds the parser's stack.
const MAX_NESTING: usize = 64;
/// Size of an integer exponent.
const MAX_EXPONENT: usize = 1024;
/// Bits of a constant's numerator or denominator.
const MAX_CONSTANT_BITS: usize = 4096;

/// A subexpression: where its steps begin, and its value if that is affine in the parameters.
struct Operand {
    first_op: usize,
    affine: Option<Box<Affine>>,
}

impl Operand {
    fn constant(&self) -> Option<&Scalar> {
        self.affine.as_ref()?.as_constant()
    }
}

struct Parser<'a> {
    lexer: Lexer<'a>,
    names: &'a [&'a str],
    ops: Vec<Op>,
    depth: usize,
}

/// `names` are those of the parameters.
pub(super) fn parse(text: &str, names: &[&str]) -> Result<Program> {
    let mut parser = Parser { lexer: Lexer::new(text)?, names, ops: Vec::new(), depth: 0 };
    parser.sum()?;
    match parser.lexer.token {
        Token::End => Ok(Program { ops: parser.ops }),
        _ => Err(parser.lexer.expected("an operator (write products with *)")),
    }
}

impl Parser<'_> {
    fn sum(&mut self) -> Result<Operand> {
        let mut left = self.product()?;
        while let Token::Symbol(sign @ ('+' | '-')) = self.lexer.token {
            let at = self.lexer.start;
            self.lexer.advance()?;
            let mut right = self.product()?;
            if sign == '-' {
                right = self.negate(right, at)?;
            }
            let affine = left.affine.zip(right.affine).map(|(left, right)| left.plus(&right));
            left = self.emit(left.first_op, Op::Add, affine, at)?;
        }
        Ok(left)
    }

    fn product(&mut self) -> Result<Operand> {
        let mut left = self.signed()?;
        while let Token::Symbol(symbol @ ('*' | '/')) = self.lexer.token {
            let at = self.lexer.start;
            self.lexer.advance()?;
            let right = self.signed()?;
            left = self.scale(left, symbol, right, at)?;
        }
        Ok(left)
    }

    fn signed(&mut self) -> Result<Operand> {
        let at = self.lexer.start;
        if self.depth == MAX_NESTING {
            return Err(self.past_limit(at, "the nesting", MAX_NESTING));
        }
        self.depth += 1;
        let operand = if self.lexer.take('-')? {
            self.signed().and_then(|operand| self.negate(operand, at))
        } else if self.lexer.take('+')? {
            self.signed()
        } else {
            self.power()
        };
        self.depth -= 1;
        operand
    }

    fn power(&mut self) -> Result<Operand> {
        let base = self.atom()?;
        let at = self.lexer.start;
        if !self.lexer.take('^')? {
            return Ok(base);
        }
        let exponent = self.signed()?;
        self.raise(base, exponent, at)
    }

    fn atom(&mut self) -> Result<Operand> {
        let at = self.lexer.start;
        if let Token::Name(name) = self.lexer.token
            && let Some(function) = Function::named(name)
        {
            self.lexer.advance()?;
            let argument = self.bracket("`(` after the function's name")?;
            return self.call(function, argument, at);
        }
        match self.lexer.token {
            Token::Number(_) | Token::Name(_) => self.leaf(),
            _ => self.bracket("a number, a parameter or `(`"),
        }
    }

    fn bracket(&mut self, wanted: &str) -> Result<Operand> {
        if !self.lexer.take('(')? {
            return Err(self.lexer.expected(wanted));
        }
        let inner = self.sum()?;
        if !self.lexer.take(')')? {
            return Err(self.lexer.expected("`)` or an operator (write products with *)"));
        }
        Ok(inner)
    }

    // The steps from here on do not recurse. Kept out of line, they stay off the deep stack.

    #[inline(never)]
    fn leaf(&mut self) -> Result<Operand> {
        let (first_op, at) = (self.ops.len(), self.lexer.start);
        let operand = match self.lexer.token.clone() {
            Token::Number(value) => self.fold(first_op, Some(Scalar::exact(value)), at),
            Token::Name("pi" | "Pi" | "π") => self.fold(first_op, Some(Scalar::PI), at),
            token => match self.names.iter().position(|name| token == Token::Name(name)) {
                Some(axis) => {
                    self.emit(first_op, Op::Parameter(axis), Some(Affine::parameter(axis)), at)
                }
                None => Err(self.lexer.expected(
                    "a parameter (t for a curve, u and v for a surface), pi, sin, cos, tan or sqrt",
                )),
            },
        }?;
        self.lexer.advance()?;
        Ok(operand)
    }

    #[inline(never)]
    fn negate(&mut self, operand: Operand, at: usize) -> Result<Operand> {
        let affine = operand.affine.map(|form| form.times(&Scalar::exact(RBig::NEG_ONE)));
        self.emit(operand.first_op, Op::Negate, affine, at)
    }

    #[inline(never)]
    fn scale(&mut self, left: Operand, symbol: char, right: Operand, at: usize) -> Result<Operand> {
        let scaled = |form: &Operand, factor: &Scalar| Some(form.affine.as_ref()?.times(factor));
        let affine = match (symbol, left.constant(), right.constant()) {
            ('/', _, Some(divisor)) if divisor.is_zero() => return Err(self.zero_divisor(at)),
            ('/', _, Some(divisor)) => scaled(&left, &divisor.power(-1)),
            ('*', _, Some(factor)) => scaled(&left, factor),
            ('*', Some(factor), _) => scaled(&right, factor),
            _ => None,
        };
        self.emit(left.first_op, if symbol == '*' { Op::Multiply } else { Op::Divide }, affine, at)
    }

    #[inline(never)]
    fn raise(&mut self, base: Operand, exponent: Operand, at: usize) -> Result<Operand> {
        let whole = exponent.constant().filter(|power| power.is_rational() && power.ratio.is_int());
        let Some(power) = whole.map(Scalar::value) else {
            let values = base.constant().zip(exponent.constant());
            return match values.map(|(base, power)| base.value().powf(power.value())) {
                Some(value) => self.fold(base.first_op, Scalar::approximate(value), at),
                None => self.emit(base.first_op, Op::RealPower, None, at),
            };
        };
        if power.abs() > MAX_EXPONENT as f64 {
            return Err(self.past_limit(at, "the exponent", MAX_EXPONENT));
        }
        self.ops.truncate(exponent.first_op);
        match base.constant() {
            None => self.emit(base.first_op, Op::Power(power as i32), None, at),
            Some(value) if value.is_zero() && power < 0.0 => Err(self.zero_divisor(at)),
            Some(value) if (bits(&value.ratio) - 1) * power.abs() as usize > MAX_CONSTANT_BITS => {
                Err(self.past_limit(at, "the constant's size in bits", MAX_CONSTANT_BITS))
            }
            Some(value) => self.fold(base.first_op, Some(value.power(power as i32)), at),
        }
    }

    #[inline(never)]
    fn call(&mut self, function: Function, argument: Operand, at: usize) -> Result<Operand> {
        let first_op = argument.first_op;
        if let Some(constant) = argument.constant() {
            let value = match function {
                Function::Sqrt => constant.square_root(),
                _ => Scalar::approximate(function.apply(constant.value())),
            };
            return self.fold(first_op, value, at);
        }
        let Some(angle) = argument.affine.filter(|_| function != Function::Sqrt) else {
            return self.emit(first_op, Op::Call(function), None, at);
        };
        self.ops.truncate(first_op);
        let doubles = angle.scalars().map(Scalar::value);
        self.emit(first_op, Op::Wave(function, angle, doubles), None, at)
    }

    /// Replaces the steps from `first_op` on by their value.
    fn fold(&mut self, first_op: usize, value: Option<Scalar>, at: usize) -> Result<Operand> {
        let Some(value) = value else {
            return Err(self.lexer.error(
                ErrorKind::NotFinite,
                at,
                "this has no finite real value",
            ));
        };
        self.check_size(&value, at)?;
        self.ops.truncate(first_op);
        self.ops.push(Op::Constant(value.clone(), value.value()));
        Ok(Operand { first_op, affine: Some(Box::new(Affine::constant(value))) })
    }

    /// Ends a subexpression with `op`, or folds it if it is constant.
    #[inline(never)]
    fn emit(
        &mut self,
        first_op: usize,
        op: Op,
        form: Option<Affine>,
        at: usize,
    ) -> Result<Operand> {
        if let Some(value) = form.as_ref().and_then(Affine::as_constant) {
            return self.fold(first_op, Some(value.clone()), at);
        }
        form.iter().flat_map(Affine::scalars).try_for_each(|part| self.check_size(part, at))?;
        self.ops.push(op);
        Ok(Operand { first_op, affine: form.map(Box::new) })
    }

    fn check_size(&self, value: &Scalar, at: usize) -> Result<()> {
        if bits(&value.ratio) > MAX_CONSTANT_BITS {
            return Err(self.past_limit(at, "the constant's size in bits", MAX_CONSTANT_BITS));
        }
        Ok(())
    }

    fn past_limit(&self, at: usize, what: &str, limit: usize) -> Error {
        self.lexer.error(
            ErrorKind::LimitExceeded,
            at,
            format!("{what} is past the limit of {limit}"),
        )
    }

    fn zero_divisor(&self, at: usize) -> Error {
        self.lexer.error(ErrorKind::Degenerate, at, "this divides by zero")
    }
}
