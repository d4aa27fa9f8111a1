//! From texts and options to a graph, with each name given its role.

use std::collections::BTreeSet;

use super::function::Function;
use super::graph::{Graph, Node};
use super::layout::{self, AXES, Clause, about_formula};
use super::lexer::{Lexeme, Token};
use super::parser::{self, Bindings, Juxtaposition};
use super::terms::NodeId;
use super::words::{Vocabulary, conventional_rank};
use crate::error::Result;

/// Names in one option.
const MAX_DECLARED: usize = 256;

/// What the names in formulas stand for. Each entry may also be a list with commas.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct FormulaOptions {
    /// The parameters, in order. By default they are those of s, t, u, v, θ and φ that occur.
    pub parameters: Vec<String>,
    /// Constants, each with its value, as in `a=2` or `b=sqrt(3)/2`. A name alone stays symbolic,
    /// and is then neither taken for a parameter nor read as a product.
    pub constants: Vec<String>,
}

/// Formulas that have been parsed.
#[derive(Debug)]
pub(crate) struct Reading {
    pub(super) graph: Graph,
    /// One per coordinate.
    pub(super) outputs: Vec<NodeId>,
    pub coordinates: Vec<String>,
    pub parameters: Vec<String>,
    /// The constants that have no value, in alphabetical order.
    pub constants: Vec<String>,
}

impl Reading {
    pub(crate) fn new(
        texts: &[&str],
        options: &FormulaOptions,
        juxtaposition: Juxtaposition,
    ) -> Result<Self> {
        // What the caller declares.
        let mut formulas = layout::formulas(texts)?;
        let dimension = formulas.len();
        let mut declared_parameters = Vec::new();
        for (name, value) in declarations(&options.parameters, "parameters")? {
            ensure!(
                value.is_none(),
                InvalidArgument,
                "parameters: {name} takes no value; give its name alone"
            );
            declared_parameters.push(name);
        }
        let declared = declarations(&options.constants, "constants")?;
        let declared_constants: Vec<&str> = declared.iter().map(|entry| entry.0).collect();
        let mut values: Vec<Clause> = declared.into_iter().filter_map(|entry| entry.1).collect();
        let labelled = || formulas.iter().flat_map(|clause| &clause.arguments).copied();
        let mut parameters = match declared_parameters.is_empty() {
            true => distinct(labelled().filter(|name| !declared_constants.contains(name))),
            false => distinct(declared_parameters.iter().copied()),
        };

        // Words become names.
        let vocabulary = Vocabulary::new(&formulas, &parameters, &declared_constants);
        for (index, clause) in formulas.iter_mut().enumerate() {
            vocabulary.resolve(clause).map_err(|error| about_formula(error, index, dimension))?;
        }
        for clause in &mut values {
            vocabulary.resolve(clause).map_err(|error| error.about("constants"))?;
        }
        let mut names = names_in(formulas.iter());
        names.extend(values.iter().flat_map(|value| names_in([value].into_iter())));
        for name in declared_parameters.iter().chain(&declared_constants) {
            ensure!(
                names.contains(name),
                InvalidArgument,
                "the name {name} is declared, but no formula holds it; check its spelling"
            );
        }
        if let Some(name) = parameters.iter().find(|name| declared_constants.contains(name)) {
            fail!(
                InvalidArgument,
                "{name} is declared as a parameter and as a constant; choose one"
            );
        }

        // Each name gets its role.
        let mut graph = Graph::default();
        let mut bindings = Bindings::new();
        let is_declared =
            |name: &str| parameters.contains(&name) || declared_constants.contains(&name);
        for name in ["e", "E"]
            .into_iter()
            .filter(|name| !is_declared(name) && is_base_of_exponential(name, &formulas))
        {
            let one = graph.number(1)?;
            bindings.insert(name, graph.insert(Node::Call(Function::Exp, one))?);
        }
        if parameters.is_empty() {
            let is_free =
                |name: &&str| !declared_constants.contains(name) && !bindings.contains_key(name);
            parameters = by_convention(names.into_iter().filter(is_free).collect(), dimension);
        }
        check_parameter_count(&parameters, dimension)?;
        for (axis, name) in parameters.iter().enumerate() {
            bindings.insert(name, graph.insert(Node::Parameter(axis))?);
        }

        // The values and then the formulas are parsed. Each may use the labels before it.
        let juxtaposition = match juxtaposition {
            Juxtaposition::Product if formulas.iter().any(is_mathematica) => Juxtaposition::Times,
            given => given,
        };
        for clause in &values {
            let value = parser::parse(clause, &bindings, juxtaposition, &mut graph)
                .map_err(|error| error.about("constants"))?;
            let name = clause.label.expect("a value has its name");
            ensure!(
                graph[value].parameters == 0,
                InvalidArgument,
                "constants: the value of {name} holds a parameter"
            );
            bindings.insert(name, value);
        }
        let mut outputs = Vec::new();
        for (index, clause) in formulas.iter().enumerate() {
            let output = parser::parse(clause, &bindings, juxtaposition, &mut graph)
                .map_err(|error| about_formula(error, index, dimension))?;
            if let Some(label) = clause.label {
                bindings.entry(label).or_insert(output);
            }
            outputs.push(output);
        }
        let constants = constants_in(&graph, &outputs);
        let coordinates = coordinate_names(&formulas, &constants);
        let parameters = parameters.into_iter().map(String::from).collect();
        Ok(Self { graph, outputs, coordinates, parameters, constants })
    }
}

/// The names in an option, each with the formula of its value if it has one.
fn declarations<'a>(
    entries: &'a [String],
    option: &str,
) -> Result<Vec<(&'a str, Option<Clause<'a>>)>> {
    let mut declared = Vec::new();
    for entry in entries.iter().filter(|entry| !entry.trim().is_empty()) {
        for clause in layout::list(entry).map_err(|error| error.about(option))? {
            declared.push(match (clause.label, &clause.tokens[..]) {
                (Some(name), _) => (name, Some(clause)),
                (None, &[Token { lexeme: Lexeme::Word(name) | Lexeme::Name(name), .. }]) => (name, None),
                _ => fail!(InvalidArgument, "{option}: cannot read {entry:.70?}; give names with commas between, as in u,v or a=2,b=1/3"),
            });
            ensure!(
                declared.len() <= MAX_DECLARED,
                LimitExceeded,
                "{option}: there are more than {MAX_DECLARED}"
            );
        }
    }
    Ok(declared)
}

fn distinct<'a>(names: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
    let mut seen = BTreeSet::new();
    names.filter(|name| seen.insert(*name)).collect()
}

/// The names that are used before any formula is labelled with them.
fn names_in<'c, 'a: 'c>(clauses: impl Iterator<Item = &'c Clause<'a>>) -> BTreeSet<&'a str> {
    let mut names = BTreeSet::new();
    let mut coordinates = Vec::new();
    for clause in clauses {
        for token in &clause.tokens {
            if let Lexeme::Name(name) = token.lexeme
                && !coordinates.contains(&name)
            {
                names.insert(name);
            }
        }
        coordinates.extend(clause.label);
    }
    names
}

/// Whether a name is raised to anything but a number. `e` is then Euler's number, and otherwise a
/// constant like any other, most often an eccentricity.
fn is_base_of_exponential(name: &str, clauses: &[Clause]) -> bool {
    let raises = |tokens: &[Token]| {
        tokens[0].lexeme == Lexeme::Name(name)
            && tokens[1].is('^')
            && !matches!(tokens[2].lexeme, Lexeme::Number(_))
    };
    clauses.iter().any(|clause| clause.tokens.windows(3).any(raises))
}

/// Whether a function with a capital takes square brackets, as in `Sin[t]`.
fn is_mathematica(clause: &Clause) -> bool {
    clause.tokens.windows(2).any(|pair| {
        let has_capital = clause.text[pair[0].start..].starts_with(char::is_uppercase);
        matches!(pair[0].lexeme, Lexeme::Function(_)) && has_capital && pair[1].is('[')
    })
}

/// The conventional parameters or, where those make no shape and all names do, all names.
fn by_convention(names: Vec<&str>, dimension: usize) -> Vec<&str> {
    let mut conventional = names.clone();
    conventional.retain(|name| conventional_rank(name).is_some());
    conventional.sort_by_key(|name| conventional_rank(name));
    let makes_a_shape = |count: usize| count + 1 == dimension || count == 1 && dimension == 3;
    match (makes_a_shape(conventional.len()), makes_a_shape(names.len())) {
        (false, true) => names,
        _ if names.is_empty() => vec!["t"],
        _ => conventional,
    }
}

fn check_parameter_count(parameters: &[&str], dimension: usize) -> Result<()> {
    let count = parameters.len();
    ensure!(
        count > 0,
        InvalidArgument,
        "the formulas hold none of s, t, u, v, θ and φ; name the parameters (--parameters in the command)"
    );
    ensure!(
        count < dimension,
        InvalidArgument,
        "a shape in the parameters {} needs {} formulas; if one is a constant, name the parameters (--parameters in the command)",
        parameters.join(", "),
        count + 1
    );
    Ok(())
}

fn constants_in(graph: &Graph, outputs: &[NodeId]) -> Vec<String> {
    let name = |id: NodeId| {
        if let Node::Constant(name) = &graph[id].node { Some(name.clone()) } else { None }
    };
    let mut names: Vec<_> =
        graph.reached(outputs, |own| own.node.operands()).into_iter().filter_map(name).collect();
    names.sort();
    names
}

/// The labels, or else x, y, z and w, or else x1, x2 and so on: the first that are not constants.
fn coordinate_names(formulas: &[Clause], constants: &[String]) -> Vec<String> {
    let count = formulas.len();
    let labels = formulas.iter().map(|clause| clause.label.map(String::from)).collect();
    let axes = AXES.get(..count).map(|axes| axes.iter().map(|axis| axis.to_string()).collect());
    let numbered =
        (1..).map(|letters| (1..=count).map(|k| format!("{}{k}", "x".repeat(letters))).collect());
    let mut choices = [labels, axes].into_iter().flatten().chain(numbered);
    let is_free = |names: &Vec<String>| names.iter().all(|name| !constants.contains(name));
    choices.find(is_free).expect("there are only so many constants")
}
