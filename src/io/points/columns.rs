//! Which column holds what.

use super::excerpt::excerpt;
use super::options::ReadOptions;
use crate::error::Result;

const COORDINATES: [&str; 3] = ["x", "y", "z"];
const NORMALS: [&str; 3] = ["nx", "ny", "nz"];
const WEIGHT: &str = "weight";
/// Names of the other tables that the library reads.
const OTHER_NAMES: [&str; 10] = ["ox", "oy", "oz", "dx", "dy", "dz", "t", "u", "v", "patch"];
/// Words that programs put before or after an axis, and what the name then starts with.
const QUALIFIERS: [(&str, &[&str]); 4] = [
    ("", &["pos", "position", "point", "points", "coord", "coordinate", "vertex", "location"]),
    ("n", &["normal", "normals", "norm"]),
    ("o", &["origin"]),
    ("d", &["dir", "direction"]),
];
const UNITS: [&str; 8] = ["m", "mm", "cm", "um", "µm", "in", "ft", "px"];
/// Names listed in a message.
const LISTED: usize = 12;

/// A name in lower case, without punctuation or a unit in brackets: `Pos. X (mm)` is `posx`.
pub(super) fn simplified(name: &str) -> String {
    let name = name.split(['(', '[']).find(|part| !part.is_empty()).unwrap_or(name);
    name.chars().filter(|letter| letter.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// The usual spelling of a simplified name: `normalx` is `nx`, and ParaView's `points0` is `x`.
fn standard(name: &str) -> String {
    for (index, axis) in COORDINATES.into_iter().enumerate() {
        let digit = char::from(b'0' + index as u8);
        let numbered = name.strip_suffix(digit).filter(|word| word.ends_with('s'));
        let words = [name.strip_prefix(axis), name.strip_suffix(axis), numbered];
        for (start, qualifiers) in QUALIFIERS {
            let unit = name.strip_prefix(start).and_then(|rest| rest.strip_prefix(axis));
            if words.iter().flatten().any(|word| qualifiers.contains(word))
                || unit.is_some_and(|unit| UNITS.contains(&unit))
            {
                return format!("{start}{axis}");
            }
        }
    }
    if name == "weights" { WEIGHT } else { name }.to_owned()
}

pub(super) fn is_known(simplified_name: &str) -> bool {
    let name = standard(simplified_name);
    [&COORDINATES[..], &NORMALS, &[WEIGHT], &OTHER_NAMES].iter().any(|all| all.contains(&&*name))
}

/// The columns of a file.
pub(super) struct Columns<'a> {
    /// Empty if the file has no header.
    pub names: &'a [String],
    /// The columns that hold numbers.
    pub numeric: &'a [usize],
}

/// The columns of a point file to read: coordinates, then normals if any, then weights if any.
pub(super) struct Selection {
    pub columns: Vec<usize>,
    pub dimension: usize,
    pub normals: bool,
    pub weights: bool,
}

impl Selection {
    pub(super) fn new(coordinates: &[usize], normals: &[usize], weight: Option<usize>) -> Self {
        Self {
            columns: [coordinates, normals, weight.as_slice()].concat(),
            dimension: coordinates.len(),
            normals: !normals.is_empty(),
            weights: weight.is_some(),
        }
    }

    /// Whether a row may lack the value at this place. A normal may, and is then unknown.
    #[inline]
    pub(super) fn may_be_missing(&self, place: usize, options: &ReadOptions) -> bool {
        options.skip_invalid || (self.normals && place / self.dimension == 1)
    }
}

/// The parts of a vertex that has x, y and z, and perhaps a normal, and no names of its own.
pub(super) fn vertex_selection(
    dimension: usize,
    has_normals: bool,
    options: &ReadOptions,
) -> Result<Selection> {
    let normals = if has_normals { &NORMALS[..dimension] } else { &[] };
    let names: Vec<_> = COORDINATES[..dimension].iter().chain(normals).map(|&n| n.into()).collect();
    Columns { names: &names, numeric: &[] }.named_points(options)
}

/// The items of a list of columns, each with the part it was given by `part=column`.
pub(super) fn items(list: &str) -> impl Iterator<Item = (Option<String>, &str)> {
    list.split(',').map(|item| match item.split_once('=') {
        Some((part, column)) => (Some(simplified(part)), column.trim()),
        None => (None, item.trim()),
    })
}

impl Columns<'_> {
    /// The column with this name: as spelled, or else simplified, or else in a usual variant.
    pub(super) fn named(&self, name: &str) -> Result<Option<usize>> {
        let literal = |name: &str| name.to_lowercase();
        let spellings: [&dyn Fn(&str) -> String; 3] =
            [&literal, &simplified, &|name| standard(&simplified(name))];
        for spell in spellings {
            let wanted = spell(name);
            let mut found = (0..self.names.len()).filter(|&at| spell(&self.names[at]) == wanted);
            match (found.next(), found.next()) {
                (Some(first), Some(second)) => fail!(
                    Ambiguous,
                    "columns {} and {} are both named {name}; choose the columns by number",
                    first + 1,
                    second + 1
                ),
                (Some(only), None) => return Ok(Some(only)),
                _ => {}
            }
        }
        Ok(None)
    }

    /// The column that a caller gave by number or name.
    pub(super) fn given(&self, item: &str) -> Result<usize> {
        let count = self.names.len().max(self.numeric.last().map_or(0, |last| last + 1));
        let found = match item.parse::<usize>() {
            Ok(number) => (1..=count).contains(&number).then(|| number - 1),
            Err(_) if item.is_empty() => None,
            Err(_) => self.named(item)?.or_else(|| self.by_custom(&simplified(item))),
        };
        found.ok_or_else(|| {
            let shown = excerpt(item);
            let all = self.list(0..count);
            error!(InvalidArgument, "columns: there is no column {shown}; choose among {all}")
        })
    }

    /// Where a part of a point stands in a file without a header.
    fn by_custom(&self, name: &str) -> Option<usize> {
        let dimension = if self.numeric.len() < 6 { 2 } else { 3 };
        let place = |names: &[&str]| names.iter().position(|&other| other == name);
        let normal = place(&NORMALS[..dimension]).map(|axis| dimension + axis);
        let weight = (name == WEIGHT).then(|| self.numeric.len().max(3) - 1);
        let place = place(&COORDINATES).or(normal).or(weight).filter(|_| self.names.is_empty());
        self.numeric.get(place?).copied()
    }

    /// These columns by name, or by number where they have none.
    pub(super) fn list(&self, columns: impl IntoIterator<Item = usize>) -> String {
        let name = |at: usize| match self.names.get(at).filter(|name| !name.is_empty()) {
            Some(name) => excerpt(name),
            None => (at + 1).to_string(),
        };
        let mut names: Vec<String> = columns.into_iter().take(LISTED + 1).map(name).collect();
        names.iter_mut().skip(LISTED).for_each(|last| *last = "…".into());
        names.join(", ")
    }

    /// The parts of a point as the caller's list gives them, or else as the header names them.
    pub(super) fn points(&self, list: Option<&str>) -> Result<Option<Selection>> {
        if let Some(list) = list {
            return self.listed_points(list).map(Some);
        }
        let all = |names: [&str; 3]| -> Result<_> {
            Ok([self.named(names[0])?, self.named(names[1])?, self.named(names[2])?])
        };
        let coordinates = match all(COORDINATES)? {
            [Some(x), Some(y), z] => [&[x, y], z.as_slice()].concat(),
            _ => return Ok(None),
        };
        let found = all(NORMALS)?;
        let normals: Vec<usize> = found.iter().map_while(|&column| column).collect();
        ensure!(
            normals.len() == coordinates.len() || found == [None; 3],
            Ambiguous,
            "the normals in {} do not match the coordinates in {}; choose the columns to read",
            self.list(found.into_iter().flatten()),
            self.list(coordinates)
        );
        Ok(Some(Selection::new(&coordinates, &normals, self.named(WEIGHT)?)))
    }

    /// Like [`Self::points`], in a format whose columns always have names.
    pub(super) fn named_points(&self, options: &ReadOptions) -> Result<Selection> {
        self.points(options.columns.as_deref())?.ok_or_else(|| {
            let all = self.list(0..self.names.len());
            error!(Parse, "the vertices have no x and y; choose the columns to read among {all}")
        })
    }

    /// Says which columns of numbers a selection leaves out, if any.
    pub(super) fn unread_note(&self, selection: &Selection) -> Option<String> {
        let unread = self.numeric.iter().copied().filter(|at| !selection.columns.contains(at));
        unread.clone().next()?;
        let read = self.list(selection.columns.iter().copied());
        Some(format!("columns {read} were read, and not {}", self.list(unread)))
    }

    fn listed_points(&self, list: &str) -> Result<Selection> {
        let parts = [COORDINATES, NORMALS].concat();
        let mut placed = [None; 6];
        let mut weight = None;
        let mut loose = Vec::new();
        let shown = excerpt(list);
        let malformed = || {
            error!(
                InvalidArgument,
                "columns is {shown}; list 2 or 3 coordinates, then as many normals or none, \
                 then weight=COLUMN if there is one"
            )
        };
        for (part, item) in items(list) {
            let column = self.given(item)?;
            let name = part.clone().unwrap_or_else(|| standard(&simplified(item)));
            // A bare `z` is only the next coordinate, so that `x,z` is a plane.
            let place = parts.iter().position(|&other| other == name);
            let slot = match place.filter(|&place| part.is_some() || place >= 3) {
                Some(place) => &mut placed[place],
                None if name == WEIGHT => &mut weight,
                None if part.is_none() && loose.len() < parts.len() => {
                    loose.push(column);
                    continue;
                }
                None => return Err(malformed()),
            };
            slot.replace(column).map_or(Ok(()), |_| Err(malformed()))?;
        }
        let count = loose.len() + placed.iter().flatten().count();
        let places: &[usize] =
            if count == 4 { &[0, 1, 3, 4] } else { &[0, 1, 2, 3, 4, 5][..count.min(6)] };
        let mut loose = loose.into_iter();
        let columns = places.iter().map(|&place| placed[place].or_else(|| loose.next()));
        let columns: Option<Vec<usize>> = columns.collect();
        let columns = columns.filter(|_| matches!(count, 2 | 3 | 4 | 6)).ok_or_else(malformed)?;
        let (coordinates, normals) = columns.split_at(if count > 3 { count / 2 } else { count });
        Ok(Selection::new(coordinates, normals, weight))
    }
}
