//! Tables of numbers.

use std::borrow::Cow;
use std::ops::ControlFlow::Continue;
use std::path::Path;

use super::brackets;
use super::columns::items;
use super::encoding::decode;
use super::layout::Layout;
use super::number::Reader;
use super::options::{MAX_FILE_BYTES, ReadOptions};
use super::sheet::Sheet;
use crate::control::{Control, memory};
use crate::error::{ErrorKind, Result};
use crate::io::file;

/// A text file of rows and columns, such as rays, samples or a matrix. It may be written in any
/// of the ways that a table of points may.
#[derive(Clone, Debug)]
pub struct Table {
    name: String,
    text: String,
    layout: Layout,
    options: ReadOptions,
}

impl Table {
    /// Reads a file with the default options.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        Self::read_with(path, &ReadOptions::default())
    }

    /// Reads a file and finds its header. The rows are checked when columns are taken.
    pub fn read_with(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Self> {
        let name = path.as_ref().display().to_string();
        ensure!(
            !options.skip_invalid && options.face_samples == 0,
            InvalidArgument,
            "{name}: only a file of points can have its invalid rows skipped or its faces sampled"
        );
        let bytes = file::read(path.as_ref(), MAX_FILE_BYTES)?;
        let text = into_text(bytes).map_err(|error| error.about(&name))?;
        let text = brackets::unwrap(&text).map_err(|error| error.about(&name))?.unwrap_or(text);
        let control = &Control::new();
        let layout = Layout::detect(&text, options, control).map_err(|error| error.about(&name))?;
        let mut table = Self { name, text, layout, options: options.clone() };
        let notes = table.sheet(control).foresee_notes(&table.layout.numeric)?;
        table.layout.notes.extend(notes);
        Ok(table)
    }

    /// What was assumed or passed over, such as titles. Empty for a clean file.
    pub fn notes(&self) -> &[String] {
        &self.layout.notes
    }

    /// The number of columns that the options list, or else that hold numbers.
    pub fn width(&self) -> usize {
        self.options
            .columns
            .as_deref()
            .map_or(self.layout.numeric.len(), |list| items(list).count())
    }

    /// Whether [`Self::select`] finds these columns. They are those that the options list, or
    /// else those of these names. A table that has none of the names must have exactly as many.
    pub fn has(&self, names: &[&str]) -> bool {
        match self.options.columns {
            Some(_) => self.width() == names.len(),
            None => {
                self.find(names).map_or_else(|error| error.kind() != ErrorKind::Parse, |_| true)
            }
        }
    }

    /// The finite numbers in these columns, row after row.
    pub fn select(&self, names: &[&str], control: &Control) -> Result<Vec<f64>> {
        let columns = self.find(names).map_err(|error| error.about(&self.name))?;
        self.take(&columns, Reader::value, control)
    }

    /// Like [`Self::select`], but as [text](Self::texts).
    pub fn select_texts(&self, names: &[&str], control: &Control) -> Result<Vec<String>> {
        let columns = self.find(names).map_err(|error| error.about(&self.name))?;
        self.take_texts(&columns, control)
    }

    /// All [`Self::width`] columns, row after row. A fraction such as `1/3` is divided out.
    pub fn numbers(&self, control: &Control) -> Result<Vec<f64>> {
        let read = |reader: &mut Reader, cell: &str| {
            let Some((above, below)) = cell.split_once('/') else { return reader.value(cell) };
            reader.text(cell)?;
            let value = reader.value(above.trim())? / reader.value(below.trim())?;
            ensure!(value.is_finite(), NotFinite, "the fraction is not finite; repair it");
            Ok(value)
        };
        self.take(&self.all()?, read, control)
    }

    /// Like [`Self::numbers`], but as ASCII text with a decimal point, so that no digit is lost.
    pub fn texts(&self, control: &Control) -> Result<Vec<String>> {
        self.take_texts(&self.all()?, control)
    }

    fn take_texts(&self, columns: &[usize], control: &Control) -> Result<Vec<String>> {
        /// What an allocator takes for the shortest string.
        const STRING_BYTES: usize = 32;
        let cells = self.sheet(control).most_rows().saturating_mul(columns.len());
        memory::require(cells.saturating_mul(2 * STRING_BYTES).saturating_add(self.text.len()))?;
        self.take(columns, Reader::text, control)
    }

    fn sheet<'a>(&'a self, control: &'a Control) -> Sheet<'a> {
        Sheet { text: &self.text, layout: &self.layout, decimal: self.options.decimal, control }
    }

    fn take<T>(
        &self,
        columns: &[usize],
        read: impl Fn(&mut Reader, &str) -> Result<T>,
        control: &Control,
    ) -> Result<Vec<T>> {
        if let Some((line, word)) = &self.layout.doubtful_title {
            fail!(
                Parse,
                "{}: line {line}: {word} is not a number; write it as one, or skip the line if it \
                 is a title",
                self.name
            );
        }
        let sheet = self.sheet(control);
        let mut values = memory::with_capacity(sheet.most_rows().saturating_mul(columns.len()))?;
        let outcome = sheet.cells(
            columns,
            |reader, _, cell| read(reader, cell),
            |_, value| {
                memory::reserve(&mut values, 1)?;
                values.push(value);
                Ok(Continue(()))
            },
        );
        outcome.map(|_| values).map_err(|error| error.about(&self.name))
    }

    fn all(&self) -> Result<Vec<usize>> {
        let control = Control::new();
        let sheet = self.sheet(&control);
        let found = match (&self.options.columns, self.layout.labels) {
            (Some(list), _) => items(list).map(|(_, item)| sheet.columns().given(item)).collect(),
            (None, None) => sheet.check_header().map(|()| self.layout.numeric.clone()),
            (None, Some(column)) => Err(error!(
                Ambiguous,
                "line {}: column {} holds words; replace them, or choose the columns to read",
                self.layout.start.lines + 1,
                column + 1
            )),
        };
        found.map_err(|error| error.about(&self.name))
    }

    fn find(&self, names: &[&str]) -> Result<Vec<usize>> {
        let control = Control::new();
        let sheet = self.sheet(&control);
        let columns = sheet.columns();
        let wanted = names.join(",");
        if let Some(list) = &self.options.columns {
            let malformed = || error!(InvalidArgument, "columns: list one for each of {wanted}");
            let mut loose = items(list).filter(|(part, _)| part.is_none());
            let item = |&name: &&str| {
                let placed = items(list).find(|(part, _)| part.as_deref() == Some(name));
                columns.given(placed.or_else(|| loose.next()).ok_or_else(malformed)?.1)
            };
            let counted = self.width() == names.len();
            return if counted { names.iter().map(item).collect() } else { Err(malformed()) };
        }
        sheet.check_header()?;
        let named: Vec<_> = names.iter().map(|name| columns.named(name)).collect::<Result<_>>()?;
        if named.iter().all(Option::is_none) && columns.numeric.len() == names.len() {
            return Ok(columns.numeric.to_vec());
        }
        named.into_iter().collect::<Option<_>>().ok_or_else(|| {
            let present = columns.list(columns.numeric.iter().copied());
            error!(
                Parse,
                "the columns {wanted} are needed, but it has {present}; name or choose them"
            )
        })
    }
}

/// Decodes in place where the bytes are UTF-8 already.
fn into_text(mut bytes: Vec<u8>) -> Result<String> {
    let length = match decode(&bytes)? {
        Cow::Owned(text) => return Ok(text),
        Cow::Borrowed(text) => text.len(),
    };
    bytes.drain(..bytes.len() - length);
    String::from_utf8(bytes).map_err(|cause| error!(Internal, "{cause}"))
}
