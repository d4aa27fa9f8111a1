//! Binary numbers, and tables of them at fixed distances.

use super::collector::Collector;
use super::columns::Selection;
use super::options::ReadOptions;
use super::rows::STEP_CELLS;
use crate::control::Control;
use crate::error::Result;

/// Bytes of the header of a binary file.
pub(super) const MAX_HEADER_BYTES: usize = 1 << 20;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum ByteOrder {
    Little,
    Big,
}

/// A kind of number, and its size in bytes.
#[derive(Clone, Copy)]
pub(super) enum Scalar {
    Signed(usize),
    Unsigned(usize),
    Float(usize),
}

impl Scalar {
    /// The type that NumPy and PCL give by a letter and a size, if it is one that is read.
    pub(super) fn from_letter(letter: &str, size: usize) -> Option<Self> {
        match (letter, size) {
            ("i" | "I", 1 | 2 | 4 | 8) => Some(Self::Signed(size)),
            ("u" | "U", 1 | 2 | 4 | 8) => Some(Self::Unsigned(size)),
            ("f" | "F", 4 | 8) => Some(Self::Float(size)),
            _ => None,
        }
    }

    pub(super) fn size(self) -> usize {
        let (Self::Signed(size) | Self::Unsigned(size) | Self::Float(size)) = self;
        size
    }

    /// The number that starts at `offset`, unless the bytes end too soon.
    #[inline]
    pub(super) fn at(self, bytes: &[u8], offset: usize, order: ByteOrder) -> Option<f64> {
        let own = bytes.get(offset..)?.get(..self.size())?.iter();
        let join = |bits: u64, &byte: &u8| bits << 8 | u64::from(byte);
        let bits = if order == ByteOrder::Big { own.fold(0, join) } else { own.rfold(0, join) };
        let spare = 64 - 8 * self.size();
        Some(match self {
            Self::Signed(_) => ((bits << spare) as i64 >> spare) as f64,
            Self::Unsigned(_) => bits as f64,
            Self::Float(4) => f32::from_bits(bits as u32).into(),
            Self::Float(_) => f64::from_bits(bits),
        })
    }
}

/// Numbers of one type, of which number k starts at byte `offset + k·stride`.
#[derive(Clone, Copy)]
pub(super) struct Strided {
    pub scalar: Scalar,
    pub order: ByteOrder,
    pub offset: usize,
    pub stride: usize,
}

/// A table of `count` rows, whose columns the caller has checked to lie within `bytes`.
pub(super) struct Records<'a> {
    pub bytes: &'a [u8],
    pub columns: Vec<Strided>,
    pub count: usize,
}

impl Records<'_> {
    #[inline]
    pub(super) fn value(&self, row: usize, column: usize) -> f64 {
        let Strided { scalar, order, offset, stride } = self.columns[column];
        scalar.at(self.bytes, offset + row * stride, order).expect("the length was checked")
    }
}

/// The selected columns of `count` rows, where `value` takes a row and a column.
pub(super) fn gather(
    count: usize,
    value: impl Fn(usize, usize) -> f64,
    selection: &Selection,
    options: &ReadOptions,
    control: &Control,
) -> Result<Collector> {
    let mut collector = Collector::new(selection, count, options)?;
    let mut values = Vec::new();
    for row in 0..count {
        if row.is_multiple_of(STEP_CELLS / 8) {
            control.report(row as f64 / count as f64)?;
        }
        values.clear();
        values.extend(selection.columns.iter().map(|&column| value(row, column)));
        collector.push(&values)?;
    }
    Ok(collector)
}

/// Fails unless `bytes` holds `count` records of `size` bytes.
pub(super) fn require_length(bytes: &[u8], count: usize, size: usize) -> Result<()> {
    let found = bytes.len() / size.max(1);
    ensure!(
        count <= found,
        Parse,
        "the header announces {count} points, but the file ends after {found}; it is cut short or \
         the count is wrong"
    );
    Ok(())
}
