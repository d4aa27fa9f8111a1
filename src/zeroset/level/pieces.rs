//! From all the pieces of a bounded zero set, those in a box.
//!
//! If the zero set stays clear of the box's boundary, each piece is wholly inside or outside, and
//! one of its points tells which. Halving the cubes that meet the boundary proves that it does.

use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::{Bounds, Frame};
use crate::topology::{Survey, TopologyPiece};
use crate::zeroset::function::ImplicitFunction;

/// A zero set this near the boundary, as a fraction of its own cube, counts as meeting it.
const NEAREST: f64 = 1e-6;
/// Cubes that may be halved: about a second's work.
const MOST_SPLITS: usize = 1 << 20;

/// `whole` lists the pieces of a function with no zero outside the local cube of half-width `half`.
/// `frame` takes the coordinates of `whole` and of `bounds` to local ones.
pub(crate) fn pieces_within(
    function: &dyn ImplicitFunction,
    half: f64,
    whole: Survey,
    frame: &Frame,
    bounds: &Bounds,
    control: &Control,
) -> Result<Survey> {
    let mut cubes = vec![Bounds::cube(function.dimension(), [0.0; 3], half)];
    let mut splits = 0;
    while let Some(cube) = cubes.pop() {
        let place = cube.image(|point| frame.to_world(point));
        if bounds.encloses(&place)
            || !bounds.meets(&place)
            || function.enclose(&cube).slab.is_empty()
        {
            continue;
        }
        control.check_at(splits)?;
        splits += 1;
        ensure!(
            cube.width(0) > NEAREST * half && splits < MOST_SPLITS,
            Unavailable,
            "bounds meets the zero set near {:?}, and this kind of model is proven only in whole \
             pieces; give a box that cuts no piece, or none",
            &place.centre()[..function.dimension()]
        );
        cubes.extend(cube.octants());
    }

    // Keep the pieces inside, and number them afresh.
    let mut numbers = memory::filled(None, whole.pieces.len())?;
    let inside = whole.pieces.iter().zip(&mut numbers).filter(|pair| bounds.contains(pair.0.point));
    inside.enumerate().for_each(|(number, pair)| *pair.1 = Some(number));
    let kept = whole.pieces.iter().zip(&numbers).filter(|pair| pair.1.is_some());
    let renumbered = |piece: &TopologyPiece| TopologyPiece {
        parent: piece.parent.and_then(|parent| numbers[parent]),
        ..*piece
    };
    let pieces = kept.map(|pair| renumbered(pair.0)).collect();
    Ok(Survey { bounds: *bounds, grown: false, pieces, samples: Vec::new(), doubts: whole.doubts })
}
