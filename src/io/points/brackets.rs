//! Matrices as they are pasted from MATLAB, NumPy, Julia, SymPy and Mathematica.
//!
//! The innermost brackets hold the rows. What stands round them must leave the matrix as it is, so
//! a transpose or a factor is refused, and so is a spelling that those programs read differently.

use super::excerpt::excerpt;
use crate::control::memory;
use crate::error::Result;

const OPENERS: [char; 2] = ['[', '{'];
const CLOSERS: [char; 2] = [']', '}'];
/// Functions and types that only hold or show a matrix, or ask for its kernel. In lower case.
const WRAPPERS: &str = "np numpy sp sym sympy scipy linalg torch array asarray matrix mat tensor \
    immutablematrix mutabledensematrix immutabledensematrix double matrixform null nullspace \
    null_space int int32 int64 bigint float32 float64 rational dtype object float qq zz";

/// The text as a table with tabs, or `None` if it is not in brackets.
pub(crate) fn unwrap(text: &str) -> Result<Option<String>> {
    if !is_bracketed(text) {
        return Ok(None);
    }
    memory::require(text.len().saturating_mul(3))?;
    let code = without_comments(text);
    let (gaps, groups) = innermost_groups(&code)?;
    check_surroundings(&gaps)?;
    check_joints(&gaps[1..gaps.len() - 1], &groups)?;

    // Only in MATLAB's and Julia's single pair of brackets does a new line start a row, unless
    // `...` continues it.
    let is_flat = groups.len() == 1 && gaps[0].ends_with('[') && !gaps[1].trim().starts_with(']');
    let mut table = String::with_capacity(code.len());
    for group in groups {
        ensure!(!group.contains(";;"), Parse, "the array has more than two axes; give a matrix");
        ensure!(
            is_flat || !group.contains(';'),
            Ambiguous,
            "the matrix is made of blocks; write it out"
        );
        let line_break = if is_flat { "...\n" } else { "\n" };
        let joined = group.replace(line_break, " ");
        for row in joined.split([';', '\n']) {
            append_row(row, &mut table)?;
        }
    }
    Ok(Some(table))
}

fn code_of(line: &str) -> &str {
    line.split(['%', '#']).next().unwrap_or_default().trim()
}

fn without_comments(text: &str) -> String {
    text.split(['\n', '\r'])
        .map(code_of)
        .filter(|it| !it.is_empty())
        .flat_map(|it| [it, "\n"])
        .collect()
}

/// A title may have brackets, as in `x [mm]`, but the last row of a plain table has none.
fn is_bracketed(text: &str) -> bool {
    let mut lines = text.split(['\n', '\r']).map(code_of).filter(|line| !line.is_empty());
    let has_opener = lines.clone().take(2).any(|line| line.contains(OPENERS));
    let starts_number = |line: &str| line.starts_with(|it: char| it.is_ascii_digit() || it == '-');
    has_opener
        && !lines.clone().next().is_some_and(|first| starts_number(first) && !first.contains('*'))
        && lines.next_back().is_some_and(|last| {
            let end = last.rfind(CLOSERS).map(|at| &last[at..]);
            end.is_some_and(|end| {
                !end.contains(|it: char| it.is_ascii_digit()) || end.contains("dtype")
            })
        })
}

/// What lies outside the innermost brackets, and what lies inside them, in turn.
fn innermost_groups(code: &str) -> Result<(Vec<&str>, Vec<&str>)> {
    let mut gaps = Vec::new();
    let mut groups = Vec::new();
    let mut depth: usize = 0;
    let mut row_depth = None;
    let mut gap_start = 0;
    let mut group_start = None;
    for (at, bracket) in code.match_indices(['[', '{', ']', '}']) {
        if bracket.starts_with(OPENERS) {
            depth += 1;
            // Julia's `Rational{Int}` is a type, and no row.
            group_start = Some(at + 1).filter(|_| !code[..at].ends_with("Rational"));
            continue;
        }
        ensure!(depth > 0, Parse, "a bracket is closed that was not opened");
        if let Some(start) = group_start.take() {
            let is_level = *row_depth.get_or_insert(depth) == depth;
            ensure!(
                is_level,
                Parse,
                "the brackets of {} are not those of a row",
                excerpt(&code[start..at])
            );
            memory::reserve(&mut gaps, 2)?;
            memory::reserve(&mut groups, 1)?;
            gaps.push(&code[gap_start..start]);
            groups.push(&code[start..at]);
            gap_start = at + 1;
        }
        depth -= 1;
    }
    ensure!(depth == 0 && !groups.is_empty(), Parse, "a bracket is not closed");
    gaps.push(&code[gap_start..]);
    Ok((gaps, groups))
}

fn check_surroundings(gaps: &[&str]) -> Result<()> {
    // What is assigned to does not matter.
    let before = gaps[0].rsplit('=').next().unwrap_or_default();
    for part in [before, gaps[gaps.len() - 1]] {
        let is_punctuation = |letter: char| letter.is_whitespace() || "[]{}().,;=".contains(letter);
        let mut words = part.split("//").flat_map(|it| it.split(is_punctuation));
        let is_harmless = |word: &&str| {
            word.is_empty() || WRAPPERS.split(' ').any(|known| known.eq_ignore_ascii_case(word))
        };
        if let Some(word) = words.find(|word| !is_harmless(word)) {
            fail!(Parse, "{} stands outside the brackets; give the matrix itself", excerpt(word));
        }
    }
    Ok(())
}

/// Checks what stands between one row's brackets and the next one's.
fn check_joints(joints: &[&str], groups: &[&str]) -> Result<()> {
    let has_commas = groups.iter().any(|group| group.contains(','));
    let has_blanks = groups.iter().any(|group| group.trim().contains(' '));
    for joint in joints {
        let between = &joint[..joint.len() - 1];
        ensure!(!between.contains("..."), Parse, "the matrix was printed with rows left out");
        ensure!(
            ["", ",", ";"].contains(&between.trim()),
            Parse,
            "{} stands between two rows; give a matrix with two axes",
            excerpt(between.trim())
        );
        // `[[1 2], [3 4]]` is one row in MATLAB, and `[[1, 2] [3, 4]]` two columns in Julia.
        let is_side_by_side = match between.trim() {
            "," => has_blanks && !has_commas,
            "" => !between.contains('\n'),
            _ => false,
        };
        ensure!(
            !is_side_by_side,
            Ambiguous,
            "the brackets may be rows or stand side by side; put `;` between rows"
        );
    }
    Ok(())
}

fn append_row(row: &str, table: &mut String) -> Result<()> {
    let start = table.len();
    let cells = row.split(|letter: char| letter.is_whitespace() || letter == ',');
    for cell in cells.filter(|cell| !cell.is_empty()) {
        ensure!(cell != "...", Parse, "the matrix was printed with entries left out");
        let unsigned = cell.trim_start_matches(['-', '+', '−', '.']);
        ensure!(
            unsigned.starts_with(|first: char| first.is_ascii_digit()),
            Parse,
            "{} is not a number; write it like -12, 0.25, 1e-3 or 1/3",
            excerpt(cell)
        );
        if table.len() > start {
            table.push('\t');
        }
        if cell.contains(['/', '*', '`', '−']) {
            table.push_str(&respelled(cell));
        } else {
            table.push_str(cell);
        }
    }
    if table.len() > start {
        table.push('\n');
    }
    Ok(())
}

/// Without Julia's `1//3`, and Mathematica's exponent and precision in ``1.5`20*^-3``.
fn respelled(cell: &str) -> String {
    let (mantissa, exponent) = cell.split_once("*^").unwrap_or((cell, ""));
    let mantissa = match mantissa.split_once('`') {
        Some((digits, mark)) if mark.chars().all(|it| it.is_ascii_digit() || ".`".contains(it)) => {
            digits
        }
        _ => mantissa,
    };
    let mark = if cell.contains("*^") { "e" } else { "" };
    [mantissa, mark, exponent].concat().replace("//", "/").replace('−', "-")
}
