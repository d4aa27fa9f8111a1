//! Exact syzygies, μ-bases and matrices as text.

use dashu_base::{Abs, Sign};
use dashu_ratio::RBig;

use super::map::{ExactMap, Unknown};
use crate::control::Control;
use crate::error::Result;
use crate::parametric::rational::PatchKind;
use crate::syzygy::representation::Representation;

/// What [`Representation::exact`] lists. All of it is in the power basis, with fractions in lowest
/// terms.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum ExactListing {
    /// A row for each syzygy, with the coefficients that [`Representation::syzygies`] gives it.
    #[default]
    Syzygies,
    /// The same for a curve's μ-basis. A syzygy of degree m has m + 1 coefficients to a polynomial.
    MuBasis,
    /// The matrix M, with formulas such as `-y/3+1` as entries. Its rows go from the highest power
    /// down, as a polynomial is written.
    Matrix,
}

impl Representation {
    /// Rows of exact entries. Fails with `Unavailable` unless the representation was made from a
    /// shape with rational coefficients, or from exact samples.
    pub fn exact(&self, listing: ExactListing, control: &Control) -> Result<Vec<Vec<String>>> {
        let Some(map) = &self.exact_map else {
            fail!(
                Unavailable,
                "the representation is not exact; make it from rational formulas, a net or exact \
                 samples"
            );
        };
        let spelled = |rows: Vec<Vec<RBig>>| {
            control.nested().map(rows, |row, _| Ok(row.iter().map(RBig::to_string).collect()))
        };
        match listing {
            ExactListing::Syzygies => spelled(self.exact_syzygies(map, control)?),
            ExactListing::MuBasis => spelled(self.exact_mu_basis(map, control)?),
            ExactListing::Matrix => {
                let syzygies = self.exact_syzygies(map, control)?;
                let rows = self.rows();
                control.nested().map((0..rows).rev(), |row, _| {
                    let entry =
                        |syzygy: &Vec<RBig>| linear_form(syzygy[row..].iter().step_by(rows));
                    Ok(syzygies.iter().map(entry).collect())
                })
            }
        }
    }

    /// With the powers descending, this is the basis of Example 5 in Gavriil's thesis.
    fn exact_syzygies(&self, map: &ExactMap, control: &Control) -> Result<Vec<Vec<RBig>>> {
        let mut descending = Vec::from_iter(self.kind().indices(self.syzygies.nu));
        descending.reverse();
        let polynomial =
            |component| descending.iter().map(move |&powers| Unknown { component, powers });
        let unknowns = Vec::from_iter((0..map.0.len()).flat_map(polynomial));
        let mut syzygies = map.syzygies(&unknowns, control)?;
        for syzygy in &mut syzygies {
            syzygy.chunks_mut(descending.len()).for_each(<[RBig]>::reverse);
        }
        Ok(syzygies)
    }

    /// With the unknowns in order of degree, the first syzygy that ends in each component belongs
    /// to a μ-basis (Hong, Hough and Kogan, *Algorithm for Computing μ-Bases of Univariate
    /// Polynomials*, 2017).
    fn exact_mu_basis(&self, map: &ExactMap, control: &Control) -> Result<Vec<Vec<RBig>>> {
        let is_curve = self.kind() == PatchKind::Curve;
        ensure!(is_curve, Unavailable, "only a curve has a mu-basis; read the syzygies instead");
        let width = map.0.len();
        let degree = self.shape.whole.patch.degree[0];
        let unknown = |at: usize| Unknown { component: at % width, powers: [at / width, 0] };
        let unknowns = Vec::from_iter((0..width * (degree + 1)).map(unknown));

        let mut is_taken = vec![false; width];
        let mut basis = Vec::new();
        for syzygy in map.syzygies(&unknowns, control)? {
            let end = syzygy.iter().rposition(|entry| !entry.is_zero()).expect("it ends in a one");
            let Unknown { component, powers: [own_degree, _] } = unknowns[end];
            if is_taken[component] {
                continue;
            }
            is_taken[component] = true;
            let polynomial = |k: usize| syzygy[k..].iter().step_by(width).take(own_degree + 1);
            basis.push((0..width).flat_map(polynomial).cloned().collect());
        }
        Ok(basis)
    }
}

/// `a·x + b·y [+ c·z] + d`, with no spaces.
fn linear_form<'a>(coefficients: impl ExactSizeIterator<Item = &'a RBig>) -> String {
    let names = ["x", "y", "z"][..coefficients.len() - 1].iter().chain(&[""]);
    let mut text = String::new();
    for (coefficient, name) in coefficients.zip(names).filter(|(it, _)| !it.is_zero()) {
        if coefficient.sign() == Sign::Negative {
            text.push('-');
        } else if !text.is_empty() {
            text.push('+');
        }
        let size = coefficient.numerator().abs();
        text += &match (size.is_one(), name.is_empty()) {
            (_, true) => size.to_string(),
            (true, false) => name.to_string(),
            (false, false) => format!("{size}*{name}"),
        };
        if !coefficient.denominator().is_one() {
            text += &format!("/{}", coefficient.denominator());
        }
    }
    if text.is_empty() { "0".into() } else { text }
}
