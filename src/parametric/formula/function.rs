//! The functions of a formula, and the ways to spell them.

/// The six quotients of a sine, a cosine and one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Ratio {
    Sine,
    Cosine,
    Tangent,
    Cotangent,
    Secant,
    Cosecant,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Function {
    Circular(Ratio),
    Hyperbolic(Ratio),
    Exp,
    Log,
    Abs,
    Arcsin,
    Arccos,
    Arctan,
}

/// What a function's name stands for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Callee {
    Plain(Function),
    SquareRoot,
    /// To this base.
    Logarithm(u8),
    InDegrees(Ratio),
    /// Of a base and an exponent.
    Power,
}

const RATIOS: [(&str, Ratio); 7] = [
    ("sin", Ratio::Sine),
    ("cos", Ratio::Cosine),
    ("tan", Ratio::Tangent),
    ("cot", Ratio::Cotangent),
    ("sec", Ratio::Secant),
    ("csc", Ratio::Cosecant),
    ("cosec", Ratio::Cosecant),
];
/// Of two spellings, the first is printed.
const OTHERS: [(&str, Function); 10] = [
    ("exp", Function::Exp),
    ("log", Function::Log),
    ("ln", Function::Log),
    ("abs", Function::Abs),
    ("asin", Function::Arcsin),
    ("arcsin", Function::Arcsin),
    ("acos", Function::Arccos),
    ("arccos", Function::Arccos),
    ("atan", Function::Arctan),
    ("arctan", Function::Arctan),
];
/// Bytes of the longest name.
pub(super) const LONGEST_NAME: usize = 6;

fn look_up<T: Copy>(table: &[(&str, T)], name: &str) -> Option<T> {
    table.iter().find(|entry| entry.0.eq_ignore_ascii_case(name)).map(|entry| entry.1)
}

fn spelling<T: PartialEq>(table: &[(&'static str, T)], value: T) -> &'static str {
    table.iter().find(|entry| entry.1 == value).expect("the tables are complete").0
}

impl Callee {
    /// Capitals make no difference.
    pub(super) fn named(name: &str) -> Option<Self> {
        let special = [
            ("sqrt", Self::SquareRoot),
            ("log10", Self::Logarithm(10)),
            ("log2", Self::Logarithm(2)),
            ("pow", Self::Power),
            ("power", Self::Power),
        ];
        let suffixed = |suffix: [char; 2]| look_up(&RATIOS, name.strip_suffix(suffix)?);
        let function = look_up(&RATIOS, name)
            .map(Function::Circular)
            .or_else(|| suffixed(['h', 'H']).map(Function::Hyperbolic))
            .or_else(|| look_up(&OTHERS, name));
        let in_degrees = || suffixed(['d', 'D']).map(Self::InDegrees);
        function.map(Self::Plain).or_else(|| look_up(&special, name)).or_else(in_degrees)
    }
}

impl Function {
    pub(super) fn name(self) -> String {
        match self {
            Self::Circular(ratio) => spelling(&RATIOS, ratio).into(),
            Self::Hyperbolic(ratio) => format!("{}h", spelling(&RATIOS, ratio)),
            _ => spelling(&OTHERS, self).into(),
        }
    }

    pub(super) fn apply(self, x: f64) -> f64 {
        match self {
            Self::Circular(Ratio::Sine) => x.sin(),
            Self::Circular(Ratio::Cosine) => x.cos(),
            Self::Circular(Ratio::Tangent) => x.tan(),
            Self::Circular(Ratio::Cotangent) => x.tan().recip(),
            Self::Circular(Ratio::Secant) => x.cos().recip(),
            Self::Circular(Ratio::Cosecant) => x.sin().recip(),
            Self::Hyperbolic(Ratio::Sine) => x.sinh(),
            Self::Hyperbolic(Ratio::Cosine) => x.cosh(),
            Self::Hyperbolic(Ratio::Tangent) => x.tanh(),
            Self::Hyperbolic(Ratio::Cotangent) => x.tanh().recip(),
            Self::Hyperbolic(Ratio::Secant) => x.cosh().recip(),
            Self::Hyperbolic(Ratio::Cosecant) => x.sinh().recip(),
            Self::Exp => x.exp(),
            Self::Log => x.ln(),
            Self::Abs => x.abs(),
            Self::Arcsin => x.asin(),
            Self::Arccos => x.acos(),
            Self::Arctan => x.atan(),
        }
    }
}
