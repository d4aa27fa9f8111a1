//! Points and boxes among the variables of a system.

use crate::poly::bernstein::from_fn;

/// Values of the variables. Unused ones are zero.
pub(crate) type Site<const N: usize> = [f64; N];

/// A closed box of sites.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Region<const N: usize> {
    pub lower: Site<N>,
    pub upper: Site<N>,
}

impl<const N: usize> Region<N> {
    /// The unit cube of the first `axes` variables.
    pub fn unit(axes: usize) -> Self {
        Self { lower: [0.0; N], upper: from_fn(|k| f64::from(k < axes)) }
    }

    pub fn at(site: Site<N>) -> Self {
        Self { lower: site, upper: site }
    }

    pub fn widened(&self, margins: Site<N>) -> Self {
        Self {
            lower: from_fn(|k| self.lower[k] - margins[k]),
            upper: from_fn(|k| self.upper[k] + margins[k]),
        }
    }

    pub fn union(&self, other: &Self) -> Self {
        Self {
            lower: from_fn(|k| self.lower[k].min(other.lower[k])),
            upper: from_fn(|k| self.upper[k].max(other.upper[k])),
        }
    }

    /// The box of `M` of the variables, from the one numbered `first`.
    pub fn part<const M: usize>(&self, first: usize) -> Region<M> {
        Region {
            lower: from_fn(|k| self.lower[first + k]),
            upper: from_fn(|k| self.upper[first + k]),
        }
    }

    #[inline(always)]
    pub fn width(&self, axis: usize) -> f64 {
        self.upper[axis] - self.lower[axis]
    }

    /// The site at the box's own coordinates, which run from 0 to 1.
    #[inline(always)]
    pub fn site(&self, local: Site<N>) -> Site<N> {
        from_fn(|k| self.lower[k] + self.width(k) * local[k])
    }

    pub fn contains(&self, site: Site<N>) -> bool {
        self.encloses(&Self::at(site))
    }

    #[inline(always)]
    pub fn encloses(&self, inner: &Self) -> bool {
        (0..N).all(|k| self.lower[k] <= inner.lower[k] && inner.upper[k] <= self.upper[k])
    }

    /// Whether the two share a site.
    #[inline(always)]
    pub fn meets(&self, other: &Self) -> bool {
        (0..N).all(|k| self.lower[k] <= other.upper[k] && other.lower[k] <= self.upper[k])
    }

    /// The lower half and the upper.
    #[inline(always)]
    pub fn halves(&self, axis: usize) -> [Self; 2] {
        let cut = |ends: Site<N>| {
            from_fn(|k| if k == axis { 0.5 * (self.lower[k] + self.upper[k]) } else { ends[k] })
        };
        [Self { upper: cut(self.upper), ..*self }, Self { lower: cut(self.lower), ..*self }]
    }
}
