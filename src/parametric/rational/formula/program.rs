//! A formula in postfix order, so that nothing after the parser recurses.

use super::scalar::{Affine, Scalar};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Function {
    Sin,
    Cos,
    Tan,
    Sqrt,
}

impl Function {
    pub(super) fn named(name: &str) -> Option<Self> {
        let all =
            [("sin", Self::Sin), ("cos", Self::Cos), ("tan", Self::Tan), ("sqrt", Self::Sqrt)];
        all.into_iter().find(|entry| entry.0 == name).map(|entry| entry.1)
    }

    pub(super) fn apply(self, argument: f64) -> f64 {
        match self {
            Self::Sin => argument.sin(),
            Self::Cos => argument.cos(),
            Self::Tan => argument.tan(),
            Self::Sqrt => argument.sqrt(),
        }
    }
}

/// Constants are held both exactly and as doubles.
#[derive(Debug)]
pub(super) enum Op {
    Constant(Scalar, f64),
    Parameter(usize),
    /// A trigonometric function of an affine angle.
    Wave(Function, Box<Affine>, [f64; 3]),
    Negate,
    Add,
    Multiply,
    Power(i32),
    Divide,
    /// This and `RealPower` make a formula irrational in its parameters.
    Call(Function),
    RealPower,
}

impl Op {
    /// Whether the expansion has to round a coefficient for this step, or does not exist.
    pub(super) fn is_rounded(&self) -> bool {
        match self {
            Self::Constant(scalar, _) => !scalar.is_rational(),
            Self::Wave(_, angle, _) => {
                !angle.offset.is_zero() || angle.scalars().iter().any(|scalar| scalar.rounded)
            }
            Self::Call(_) | Self::RealPower => true,
            _ => false,
        }
    }
}

#[derive(Debug)]
pub(super) struct Program {
    pub ops: Vec<Op>,
}

impl Program {
    pub(super) fn evaluate(&self, at: [f64; 2]) -> f64 {
        let mut stack: Vec<f64> = Vec::with_capacity(16);
        for op in &self.ops {
            let mut pop = || stack.pop().expect("the parser emits operands first");
            let value = match *op {
                Op::Constant(_, value) => value,
                Op::Parameter(axis) => at[axis],
                Op::Wave(function, _, [a, b, c]) => function.apply(a * at[0] + b * at[1] + c),
                Op::Negate => -pop(),
                Op::Add => pop() + pop(),
                Op::Multiply => pop() * pop(),
                Op::Power(exponent) => pop().powi(exponent),
                Op::Call(function) => function.apply(pop()),
                Op::Divide => {
                    let divisor = pop();
                    pop() / divisor
                }
                Op::RealPower => {
                    let exponent = pop();
                    pop().powf(exponent)
                }
            };
            stack.push(value);
        }
        stack[0]
    }
}
