//! The examples of Yalcin, Unel and Wolovich (2003).

use super::*;

const METHODS: [OutlineMethod; 2] = [OutlineMethod::Determinant, OutlineMethod::Annihilation];

fn from_columns<const N: usize>(centre: [f64; 2], columns: [[f64; N]; 4]) -> Outline {
    Outline::new(centre, (0..N).map(|k| columns.map(|column| column[k])).collect()).unwrap()
}

#[test]
fn the_quartic_has_the_printed_digits() {
    let outline = from_columns([0.4, 0.6], [[0.5, 0.0], [0.0, -2.0], [0.0, 0.7], [0.2, 0.0]]);
    #[rustfmt::skip]
    let printed = [
        ([4, 0], 1.0), ([2, 2], 16.327), ([0, 4], 66.639), ([3, 0], -1.6), ([2, 1], -19.657),
        ([1, 2], -13.061), ([0, 3], -160.35), ([2, 0], -1.332), ([1, 1], 15.726), ([0, 2], 79.039),
        ([1, 0], 1.578), ([0, 1], 24.698), ([0, 0], -3.736),
    ];
    for method in METHODS {
        let model = Implicit::from_outline(&outline, method, &CONTROL).unwrap();
        assert_equation(&model, &printed, |value| if value.abs() > 100.0 { 5e-3 } else { 1e-3 });
    }
}

#[test]
fn the_sextic_agrees_as_far_as_its_rounded_input_allows() {
    let columns = [
        [-0.1827, -0.1902, -0.1302],
        [-0.3267, -0.1753, -0.1568],
        [-0.3383, -0.153, -0.0971],
        [0.3385, 0.0992, -0.1589],
    ];
    #[rustfmt::skip]
    let printed = [
        ([6, 0], 1.0), ([5, 1], -6.4992), ([4, 2], 17.6741), ([3, 3], -25.7403), ([2, 4], 21.1742),
        ([1, 5], -9.3283), ([0, 6], 1.7195), ([5, 0], -2.5056), ([4, 1], 10.5328),
        ([3, 2], -16.0141), ([2, 3], 10.0422), ([1, 4], -1.6236), ([0, 5], -0.4356),
        ([4, 0], 0.1532), ([3, 1], 3.6857), ([2, 2], -7.8187), ([1, 3], 4.8756), ([0, 4], -0.7753),
        ([3, 0], 2.1925), ([2, 1], -2.9669), ([1, 2], 0.8362), ([0, 3], 0.0254), ([2, 0], 0.6077),
        ([1, 1], -0.5863), ([0, 2], 0.0803), ([1, 0], -0.0041), ([0, 1], 0.0599), ([0, 0], -0.0096),
    ];
    for method in METHODS {
        let model =
            Implicit::from_outline(&from_columns([-0.0906, -0.1194], columns), method, &CONTROL);
        assert_equation(&model.unwrap(), &printed, |_| 0.02);
    }
}

#[test]
fn six_harmonics_give_one_curve_of_degree_twelve_by_both_methods() {
    let columns = [
        [-0.5224, -0.0574, 0.0830, 0.1513, 0.0262, 0.1703],
        [-0.09, 0.089, 0.0258, -0.0154, 0.0251, -0.0113],
        [-0.1396, 0.0652, 0.0682, 0.0843, -0.0832, 0.0176],
        [0.6211, 0.0893, 0.0938, 0.1858, -0.0864, -0.1864],
    ];
    let outline = from_columns([-0.057, -0.0157], columns);
    let parameters: Vec<_> = (0..200).map(|k| TAU * f64::from(k) / 200.0).collect();
    let on_curve = outline.evaluate(&parameters, &CONTROL).unwrap();
    let models = METHODS.map(|method| Implicit::from_outline(&outline, method, &CONTROL).unwrap());
    // Annihilation leaves a residual of some roundings, 3e-15, and the gradient falls to 5e-11.
    for (model, distance) in models.iter().zip([1e-14, 6e-5]) {
        assert_eq!(model.degree(), 12);
        for jet in model.jets(plane(&on_curve), &CONTROL).unwrap() {
            assert!(jet.value.abs() < distance * jet.gradient[0].hypot(jet.gradient[1]));
        }
    }
    assert_eq!(models[1].report().rank, Some(90));
    let exact = models[0].expanded(&CONTROL).unwrap();
    let mut terms: Vec<_> = exact.terms().map(|([i, j, _], value)| ([i, j], value)).collect();
    terms.sort_by(|a, b| b.1.abs().total_cmp(&a.1.abs()));
    assert_equation(&models[1], &terms, |_| 1e-6 * terms[0].1.abs());
}

#[test]
fn annihilation_reports_an_ambiguous_kernel() {
    for harmonics in [10, 30] {
        let outline =
            Outline::from_points(plane(&rough_blob(200, 1)), harmonics, &CONTROL).unwrap();
        let model = Implicit::from_outline(&outline, OutlineMethod::Annihilation, &CONTROL);
        common::assert_fails(model, zerolocus::ErrorKind::Ambiguous, "use the determinant method");
    }
}
