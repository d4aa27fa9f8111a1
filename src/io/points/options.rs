//! What a caller can say about a file that does not say it itself, and how large it may be.

/// Bytes of a point file or table.
pub(super) const MAX_FILE_BYTES: usize = (1usize << 30).saturating_mul(8);

/// The character between the whole and the fractional part of a number.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum DecimalMark {
    /// Taken from the file. A file that allows both readings is refused.
    #[default]
    Auto,
    /// `1.5`. A comma inside a number groups thousands.
    Point,
    /// `1,5`. A point inside a number groups thousands.
    Comma,
}

/// How to read a point file or a table. The defaults suit any file that is not ambiguous.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The columns to read, separated by commas, each by its name or its number from 1:
    /// `x,y` or `2,3,4` or `east,north,weight=5`. A part of a point other than the coordinates
    /// follows them in the order `nx,ny,nz,weight`, or is given as `part=column`.
    pub columns: Option<String>,
    /// The decimal mark.
    pub decimal: DecimalMark,
    /// Lines to pass over at the top of a table.
    pub skip_lines: usize,
    /// Whether to skip and count the points with a coordinate or weight that is NaN, infinite or
    /// missing, as depth cameras write them. Otherwise such a point is an error.
    pub skip_invalid: bool,
    /// If not zero, this many points are spread over a mesh's faces by area, each with its face's
    /// normal, and stand in for the vertices.
    pub face_samples: usize,
}
