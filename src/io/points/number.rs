//! The spellings of a number.

use super::excerpt::excerpt;
use super::options::DecimalMark;
use crate::error::{Error, ErrorKind, Result};

/// Spaces and apostrophes that only ever group thousands.
const GROUPERS: [char; 5] = ['\u{a0}', '\u{202f}', '\u{2009}', '\'', '’'];
/// The last five are how Microsoft's C library has printed NaN and infinity.
const MISSING: [&str; 13] = [
    "nan",
    "inf",
    "infinity",
    "na",
    "n/a",
    "null",
    "none",
    "∞",
    "nan(ind)",
    "nan(snan)",
    "1.#qnan",
    "1.#ind",
    "1.#inf",
];
const FUNCTIONS: [&str; 9] = ["sqrt", "sin", "cos", "tan", "exp", "log", "ln", "abs", "rational"];

/// Reads the numbers of one file.
pub(super) struct Reader {
    /// `Auto` takes either mark, and no grouping by the other.
    mark: DecimalMark,
    /// The mark comes from other numbers of the file, not from the caller.
    inferred: bool,
    plain: String,
}

impl Reader {
    pub(super) fn new(mark: DecimalMark) -> Self {
        Self { mark, inferred: false, plain: String::new() }
    }

    /// Refuses `7.125` among decimal commas: it may be thousands, or a number that was not converted.
    pub(super) fn inferred(mark: DecimalMark) -> Self {
        Self { inferred: true, ..Self::new(mark) }
    }

    /// The finite number in a cell.
    #[inline]
    pub(super) fn value(&mut self, cell: &str) -> Result<f64> {
        let direct = (self.mark != DecimalMark::Comma).then(|| cell.parse().ok()).flatten();
        match direct.or_else(|| self.respell(cell)?.parse().ok()) {
            Some(value) if f64::is_finite(value) => Ok(value),
            Some(_) => {
                fail!(NotFinite, "{} is not finite; repair or remove the row", excerpt(cell))
            }
            None => Err(self.refusal(cell)),
        }
    }

    /// Like [`Self::value`], but if `may_be_missing`, a missing or infinite value gives NaN.
    #[inline]
    pub(super) fn value_or_nan(&mut self, cell: &str, may_be_missing: bool) -> Result<f64> {
        match self.value(cell) {
            Err(error)
                if may_be_missing && (cell.is_empty() || error.kind() == ErrorKind::NotFinite) =>
            {
                Ok(f64::NAN)
            }
            outcome => outcome,
        }
    }

    /// The number or fraction in a cell, in ASCII with a decimal point and all its digits.
    pub(super) fn text(&mut self, cell: &str) -> Result<String> {
        let parts = cell.splitn(2, '/').map(|part| {
            let plain = self.respell(part.trim()).filter(|plain| plain.parse::<f64>().is_ok());
            plain.map(str::to_owned)
        });
        let parts: Option<Vec<String>> = parts.collect();
        parts.map(|parts| parts.join("/")).ok_or_else(|| self.refusal(cell))
    }

    fn accepts(&mut self, cell: &str) -> bool {
        self.respell(cell).is_some_and(|plain| plain.parse::<f64>().is_ok())
    }

    #[cold]
    fn refusal(&self, cell: &str) -> Error {
        let shown = excerpt(cell);
        if cell.is_empty() {
            error!(Parse, "the cell is empty; fill it or remove the row")
        } else if is_missing(cell) {
            error!(NotFinite, "{shown} is a missing value; repair or remove the row")
        } else if marks(cell) == (true, true) {
            error!(
                Ambiguous,
                "{shown} may have decimals or thousands; if thousands, set the decimal mark"
            )
        } else if marks(cell) != (false, false) {
            let mark = if self.mark == DecimalMark::Comma { "comma" } else { "point" };
            error!(Parse, "{shown} does not fit the file's decimal {mark}; use one mark throughout")
        } else {
            error!(Parse, "{shown} is not a number; write it like -12.5 or 1.25e1")
        }
    }

    /// The cell as Rust spells numbers, unless it has a foreign character or a misplaced group.
    fn respell(&mut self, cell: &str) -> Option<&str> {
        let (mark, grouper) = match self.mark {
            DecimalMark::Point => ('.', ','),
            DecimalMark::Comma => (',', '.'),
            DecimalMark::Auto => (',', '\''),
        };
        self.plain.clear();
        // Digits since the last grouper, whether there was one, and whether the whole part is over.
        let mut run = 0usize;
        let mut grouped = false;
        let mut past_whole = false;
        for letter in cell.chars().map(narrow) {
            if letter.is_ascii_digit() {
                run += 1;
                self.plain.push(letter);
            } else if letter == grouper || letter == ' ' || GROUPERS.contains(&letter) {
                let leading_zero = self.plain.trim_start_matches(['-', '+']).starts_with('0');
                let fits = if grouped { run == 3 } else { (1..=3).contains(&run) && !leading_zero };
                (fits && !past_whole).then_some(())?;
                run = 0;
                grouped = true;
            } else if matches!(letter, '-' | '+') {
                self.plain.push(letter);
            } else {
                (past_whole || !grouped || run == 3).then_some(())?;
                past_whole = true;
                self.plain.push(match letter {
                    'e' | 'E' | 'd' | 'D' => 'e',
                    _ if letter == mark || letter == '.' => '.',
                    _ => return None,
                });
            }
        }
        let doubtful =
            self.inferred && grouped && !past_whole && cell.matches(grouper).count() == 1;
        (!doubtful && (past_whole || !grouped || run == 3)).then_some(&self.plain)
    }
}

/// The ASCII form of a full-width character or a typographic minus.
fn narrow(letter: char) -> char {
    const FULL_WIDTH_OFFSET: u32 = '０' as u32 - '0' as u32;
    match letter {
        '−' | '–' => '-',
        '！'..='～' => char::from_u32(letter as u32 - FULL_WIDTH_OFFSET).unwrap_or(letter),
        _ => letter,
    }
}

/// Whether the cell is a spreadsheet's error, such as `#N/A` or `#DIV/0!`.
pub(super) fn is_failed_value(cell: &str) -> bool {
    let Some(name) = cell.strip_prefix('#') else { return false };
    let shouted =
        name.len() > 2 && name.ends_with(['!', '?']) && !name.contains(char::is_lowercase);
    shouted || matches!(name, "N/A" | "NV" | "N/D" | "N/B")
}

fn is_missing(cell: &str) -> bool {
    let word = cell.trim_start_matches(['-', '+']);
    is_failed_value(cell) || MISSING.iter().any(|missing| missing.eq_ignore_ascii_case(word))
}

/// Whether the cell is a number with a decimal point, and whether with a decimal comma.
pub(super) fn marks(cell: &str) -> (bool, bool) {
    let accepts = |mark| Reader::new(mark).accepts(cell);
    (accepts(DecimalMark::Point), accepts(DecimalMark::Comma))
}

/// Whether the cell is meant as a number: one in any spelling, a fraction, or a missing value.
pub(super) fn is_numeric(cell: &str) -> bool {
    let is_number = |part: &str| part.parse::<f64>().is_ok() || marks(part) != (false, false);
    cell.splitn(2, '/').all(is_number) || is_missing(cell)
}

/// Whether the cell is a word, as opposed to a number or a damaged one.
pub(super) fn is_label(cell: &str) -> bool {
    cell.starts_with(char::is_alphabetic) && !is_missing(cell)
}

/// Whether the cell is a constant written as a formula, such as `sqrt(2)`, `Sin[1]` or `-pi/2`.
/// A name such as `log(x)` is not.
pub(super) fn is_formula(cell: &str) -> bool {
    let cell = cell.to_lowercase().replace('π', "pi").replace('√', "sqrt ");
    let words = || cell.split(|letter: char| !letter.is_alphabetic()).filter(|it| !it.is_empty());
    let has_pi = words().any(|word| word == "pi");
    let has_function = words().any(|word| FUNCTIONS.contains(&word));
    // A digit that ends a word, as in `log10`, is no argument.
    let has_argument = cell.split(['(', '[', ' ']).skip(1).any(|it| it.contains(char::is_numeric));
    let is_constant = words().all(|word| word == "pi" || FUNCTIONS.contains(&word));
    is_constant && (has_pi || (has_function && has_argument))
}
