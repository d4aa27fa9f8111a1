//! How a model was obtained.

use serde::{Deserialize, Serialize};

use crate::poly::Exponent;

/// How a model was obtained. A figure that its method does not produce is `None`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Report {
    /// The method's name.
    pub method: String,
    /// Whether the method met its own stopping test.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub converged: Option<bool>,
    /// The number of iterations.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub iterations: Option<usize>,
    /// Why the iteration stopped.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stop_reason: Option<String>,
    /// The RMS distance from the input to the zero set, in the caller's units.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rms_distance: Option<f64>,
    /// The largest such distance.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_distance: Option<f64>,
    /// The RMS distance the other way: from the zero set to the input.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rms_reverse_distance: Option<f64>,
    /// The largest such distance.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_reverse_distance: Option<f64>,
    /// The share of the zero set's length or area that no point supports, from 0 to 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub unsupported_share: Option<f64>,
    /// The number of points that a robust loss discounted as outliers.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub outliers: Option<usize>,
    /// The least and greatest value of each parameter at which the distances were measured.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub window: Vec<[f64; 2]>,
    /// The standard deviations of the coordinates of a fitted ellipse or ellipsoid's centre.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub centre_sd: Vec<f64>,
    /// The standard deviations of its semi-axes, longest first.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub semi_axes_sd: Vec<f64>,
    /// The names in the formulas that were taken as parameters.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub parameters: Vec<String>,
    /// The rank of the matrix whose kernel gave the equation.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rank: Option<usize>,
    /// The dimension of that kernel.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub kernel_dimension: Option<usize>,
    /// The last singular value kept over the first one dropped. It is always finite.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub gap: Option<f64>,
    /// The monomials that interpolation was allowed to use.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub support: Vec<Exponent>,
    /// What the caller should know before relying on the model.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub warnings: Vec<String>,
}

impl Report {
    pub(crate) fn new(method: impl Into<String>) -> Self {
        Self { method: method.into(), ..Self::default() }
    }
}
