//! Passes over a large grid of doubles, in the widest SIMD that the processor has.
//!
//! The grid is a list of blocks, each of several layers of `stride` numbers. A *line* takes the same
//! place in every layer of one block. The results are those of the plain loops, bit for bit.

use pulp::{Arch, Simd, WithSimd};

use crate::geometry::Interval;

/// Vectors of lines that are cut side by side.
const VECTORS: usize = 2;

#[derive(Clone, Copy)]
pub(crate) struct Sweep<'a> {
    pub values: &'a [f64],
    pub layers: usize,
    pub stride: usize,
}

impl Sweep<'_> {
    /// The least and greatest of some numbers.
    pub fn range_of(values: &[f64]) -> Interval {
        Arch::new().dispatch(Extremes::<false>(Sweep { values, layers: values.len(), stride: 1 }))
    }

    /// The least and greatest rise from one layer to the next.
    pub fn rises(self) -> Interval {
        Arch::new().dispatch(Extremes::<true>(self))
    }

    /// De Casteljau's cut of every line: the lower parts and the upper ones.
    pub fn cut(self, at: f64) -> [Vec<f64>; 2] {
        Arch::new().dispatch(Cut { grid: self, at })
    }
}

struct Extremes<'a, const RISES: bool>(Sweep<'a>);

impl<const RISES: bool> WithSimd for Extremes<'_, RISES> {
    type Output = Interval;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Interval {
        let Sweep { values, layers, stride } = self.0;
        let offset = if RISES { stride } else { 0 };
        let length = layers * stride - offset;
        if length < S::F64_LANES {
            return self.with_simd(pulp::Scalar::new());
        }
        let mut lower = simd.splat_f64s(f64::INFINITY);
        let mut upper = simd.splat_f64s(f64::NEG_INFINITY);
        for block in values.chunks_exact(layers * stride) {
            for vector in 0..length.div_ceil(S::F64_LANES) {
                // The last vector overlaps the one before.
                let at = (vector * S::F64_LANES).min(length - S::F64_LANES);
                let mut entry = load::<S>(block, at + offset);
                if RISES {
                    entry = simd.sub_f64s(entry, load::<S>(block, at));
                }
                lower = simd.min_f64s(lower, entry);
                upper = simd.max_f64s(upper, entry);
            }
        }
        Interval { lower: simd.reduce_min_f64s(lower), upper: simd.reduce_max_f64s(upper) }
    }
}

#[inline(always)]
fn load<S: Simd>(values: &[f64], at: usize) -> S::f64s {
    bytemuck::pod_read_unaligned(bytemuck::cast_slice(&values[at..at + S::F64_LANES]))
}

struct Cut<'a> {
    grid: Sweep<'a>,
    at: f64,
}

impl WithSimd for Cut<'_> {
    type Output = [Vec<f64>; 2];

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Self::Output {
        let Sweep { values, layers, stride } = self.grid;
        let of_first = simd.splat_f64s(1.0 - self.at);
        let of_second = simd.splat_f64s(self.at);
        let width = VECTORS * S::F64_LANES;
        let mut parts = [vec![0.0; values.len()], vec![0.0; values.len()]];
        let mut rows = vec![[of_first; VECTORS]; 2 * layers];
        let (lower, upper) = rows.split_at_mut(layers);
        let mut starts = [0; 8 * VECTORS];
        let starts = &mut starts[..width];
        let [mut block, mut place] = [0, 0];
        while block < values.len() {
            // Gather the next lines. After the last, the first is done again.
            for start in starts.iter_mut() {
                *start = if block < values.len() { block + place } else { 0 };
                place += 1;
                if place == stride {
                    place = 0;
                    block += layers * stride;
                }
            }
            let is_run = stride >= width && starts[width - 1] == starts[0] + width - 1;
            for layer in 0..layers {
                let lanes: &mut [f64] = bytemuck::cast_slice_mut(&mut upper[layer]);
                let source = &values[layer * stride..];
                if is_run {
                    lanes.copy_from_slice(&source[starts[0]..starts[0] + width]);
                } else {
                    for lane in 0..width {
                        lanes[lane] = source[starts[lane]];
                    }
                }
            }

            for round in 0..layers {
                let mut first = upper[0];
                lower[round] = first;
                for i in 1..layers - round {
                    let second = upper[i];
                    for k in 0..VECTORS {
                        let kept = simd.mul_f64s(first[k], of_first);
                        upper[i - 1][k] = simd.add_f64s(kept, simd.mul_f64s(second[k], of_second));
                    }
                    first = second;
                }
            }

            // Put them back.
            for side in 0..2 {
                for layer in 0..layers {
                    let row = if side == 0 { &lower[layer] } else { &upper[layer] };
                    let lanes: &[f64] = bytemuck::cast_slice(row);
                    let target = &mut parts[side][layer * stride..];
                    if is_run {
                        target[starts[0]..starts[0] + width].copy_from_slice(lanes);
                    } else {
                        for lane in 0..width {
                            target[starts[lane]] = lanes[lane];
                        }
                    }
                }
            }
        }
        parts
    }
}
