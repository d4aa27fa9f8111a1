//! The parametric shape that a command reads, and its options.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use zerolocus::{Control, Error, ErrorKind, FormulaOptions, Parametric, Result};

/// Put before a formula that starts with a minus sign, so that clap does not take it for an option.
const SHIELD: &str = " ";
/// The name of the positional argument, by which commands that take a shape are recognised.
const WORDS: &str = "shape_words";

#[derive(clap::Args)]
pub struct ShapeArgs {
    /// A .bpt or NURBS .json file; or the formulas X Y [Z], apart or in one list.
    #[arg(id = WORDS, value_name = "SHAPE")]
    words: Vec<OsString>,
    /// Use only this patch, or this knot span of a NURBS, counted from 0.
    #[arg(long, value_name = "K")]
    patch: Option<usize>,
    /// The range of each parameter of the formulas, as in 0,pi or -1,1,0,inf. The default is one
    /// period of an angle, and the whole line otherwise.
    #[arg(long, value_name = "LOW,HIGH[,LOW,HIGH]", allow_hyphen_values = true)]
    domain: Option<String>,
    /// The parameters of the formulas, in order, as in p,q. The default is those of s, t, u, v, θ
    /// and φ that occur.
    #[arg(long, value_name = "NAMES")]
    parameters: Vec<String>,
    /// Values for the other names in the formulas, as in a=2,b=1/3. A name alone stays a symbol.
    #[arg(long, value_name = "NAME=VALUE")]
    constants: Vec<String>,
}

fn misuse(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::InvalidArgument, message)
}

impl ShapeArgs {
    /// Whether no shape was named, for commands that have another source.
    pub fn is_empty(&self) -> bool {
        self.words.is_empty()
    }

    /// The positional words, for a command that also takes other kinds of file.
    pub fn words(&self) -> &[OsString] {
        &self.words
    }

    pub fn read(&self) -> Result<Parametric> {
        self.read_words(&self.words)
    }

    /// For a command whose last word is one more file, called `name` in its usage.
    pub fn read_with_file(&self, name: &str) -> Result<(Parametric, PathBuf)> {
        match self.words.split_last() {
            Some((file, words)) if !words.is_empty() => Ok((self.read_words(words)?, file.into())),
            _ => Err(misuse(format!("give a shape file or formulas, and then {name}"))),
        }
    }

    /// The formulas that were given, if any were, and what their names stand for.
    pub fn formulas(&self) -> Option<(Vec<String>, FormulaOptions)> {
        self.formulas_in(&self.words)
    }

    fn formulas_in(&self, words: &[OsString]) -> Option<(Vec<String>, FormulaOptions)> {
        let texts: Vec<String> =
            words.iter().map(|word| bare(&word.to_string_lossy()).into()).collect();
        let are_formulas = match &texts[..] {
            [] => false,
            [text] => text.contains([',', ';', '\n']) && !Path::new(&words[0]).exists(),
            _ => true,
        };
        let mut options = FormulaOptions::default();
        options.parameters.clone_from(&self.parameters);
        options.constants.clone_from(&self.constants);
        are_formulas.then_some((texts, options))
    }

    fn read_words(&self, words: &[OsString]) -> Result<Parametric> {
        let has_names = !self.parameters.is_empty() || !self.constants.is_empty();
        let mut shape = match (self.formulas_in(words), words) {
            (Some((texts, options)), _) => Parametric::parse(&texts, &options)?,
            (None, [_]) if has_names => {
                return Err(misuse("--parameters and --constants are for formulas, not a file"));
            }
            (None, [file]) => Parametric::load(file)?,
            _ => return Err(misuse("give one shape file, or 2 or 3 formulas, each in quotes")),
        };
        if let Some(patch) = self.patch {
            shape = shape.span(patch)?;
        }
        match &self.domain {
            Some(domain) => shape.with_domain(&intervals(domain)?),
            None => Ok(shape),
        }
    }
}

fn bare(word: &str) -> &str {
    word.strip_prefix(SHIELD).filter(|rest| rest.starts_with('-')).unwrap_or(word)
}

fn intervals(text: &str) -> Result<Vec<[f64; 2]>> {
    let ends: Option<Vec<f64>> = text.split(',').map(constant).collect();
    match ends.as_ref().map(|ends| ends.as_chunks()) {
        Some((pairs, [])) => Ok(pairs.to_vec()),
        _ => Err(misuse(format!("--domain {text}: give two numbers per parameter, as in 0,2*pi"))),
    }
}

/// A number, `inf`, or a formula with no parameter.
fn constant(text: &str) -> Option<f64> {
    text.trim().parse().ok().or_else(|| {
        let shape = Parametric::from_formulas(&[text, "0"]).ok()?;
        let values = shape.evaluate(0, &[0.5, 1.0], &Control::new()).ok()?;
        (values[0] == values[2]).then_some(values[0])
    })
}

/// The process's arguments, with each formula that starts with a minus sign made to look like a
/// plain word. clap's own `allow_hyphen_values` would swallow the options that follow.
pub fn shield_formulas(mut program: clap::Command) -> Vec<OsString> {
    program.build();
    let mut command = &program;
    let mut is_value = false;
    let mut words: Vec<OsString> = std::env::args_os().collect();
    for word in words.iter_mut().skip(1).take_while(|word| *word != "--") {
        let text = word.to_string_lossy().into_owned();
        if is_value {
            is_value = false;
            continue;
        }
        let spelled = |option: &&clap::Arg| {
            option.get_long().is_some_and(|long| text == format!("--{long}"))
                || option.get_short().is_some_and(|short| text == format!("-{short}"))
        };
        if let Some(option) = command.get_arguments().find(spelled) {
            is_value = option.get_action().takes_values();
        } else if let Some(inner) = command.find_subcommand(&text) {
            command = inner;
        } else if command.get_arguments().any(|argument| argument.get_id() == WORDS)
            && is_negated_formula(&text, command)
        {
            *word = format!("{SHIELD}{text}").into();
        }
    }
    words
}

fn is_negated_formula(text: &str, command: &clap::Command) -> bool {
    let Some(first) = text.strip_prefix('-').and_then(|rest| rest.chars().next()) else {
        return false;
    };
    let is_option = first == '-' || command.get_arguments().any(|a| a.get_short() == Some(first));
    // `-sin(t)` and `-t` are formulas even if there are options `-s` and `-t`, but `-omodel` is not.
    let is_in_parameters = |shape: Parametric| {
        shape.parameter_names().iter().all(|name| "stuv".contains(name.as_str()))
    };
    !is_option
        || text.contains(['*', '^'])
        || Parametric::from_formulas(&[text, "0", "0"]).is_ok_and(is_in_parameters)
}
