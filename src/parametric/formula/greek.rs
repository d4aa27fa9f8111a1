//! Greek letters and their names.

const LETTERS: &str = "αβγδεζηθικλμνξορστυφχψω";
const NAMES: [&str; 23] = [
    "alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa",
    "lambda", "mu", "nu", "xi", "omicron", "rho", "sigma", "tau", "upsilon", "phi", "chi", "psi",
    "omega",
];
const VARIANTS: [(char, &str); 3] = [('ϕ', "varphi"), ('ϑ', "vartheta"), ('ϵ', "varepsilon")];

fn all() -> impl Iterator<Item = (char, &'static str)> {
    LETTERS.chars().zip(NAMES).chain(VARIANTS)
}

pub(super) fn is_letter(letter: char) -> bool {
    ('\u{370}'..='\u{3ff}').contains(&letter) && letter.is_alphabetic()
}

/// Whether a word is a letter's name, with or without a capital.
pub(super) fn is_name(word: &str) -> bool {
    all().any(|letter| letter.1.eq_ignore_ascii_case(word))
}

/// The length of the letter's name that `text` starts with.
pub(super) fn leading_name(text: &str) -> Option<usize> {
    all().find(|letter| text.starts_with(letter.1)).map(|letter| letter.1.len())
}

/// A name with its small Greek letters spelled out.
pub(super) fn spelled_out(name: &str) -> String {
    let spell = |given: char| match all().find(|letter| letter.0 == given) {
        Some(letter) => letter.1.to_string(),
        None => given.to_string(),
    };
    name.chars().map(spell).collect()
}
