//! A model as a self-contained function in C or GLSL.

use super::choices::{Language, VARIABLES};
use super::names;
use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::Frame;
use crate::implicit::fourier::Recursion;
use crate::implicit::{Form, Implicit};
use crate::poly::Polynomial;

pub(super) fn write(
    model: &Implicit,
    language: Language,
    name: &str,
    control: &Control,
) -> Result<String> {
    names::check(name, language)?;
    let mut code = Code { language, text: String::new() };
    code.head(name, model.dimension());
    code.frame(model.frame())?;
    match &model.form {
        Form::System(system) => {
            code.line("REAL squares = 0.0;");
            for polynomial in system {
                code.line("{");
                code.horner(polynomial)?;
                code.line("squares += f * f;");
                code.line("}");
            }
            code.line("return sqrt(squares);");
        }
        Form::Fourier(form) if form.stable_recursion().is_some() => {
            code.recursion(form.stable_recursion().expect("just checked"), form.exponent())?;
        }
        _ => {
            code.horner(model.polynomial(control)?)?;
            code.line("return f;");
        }
    }
    Ok(code.text + "}\n")
}

struct Code {
    language: Language,
    text: String,
}

impl Code {
    /// Adds indented lines, in which `REAL` and `ABS` stand for the language's own words.
    fn line(&mut self, lines: &str) {
        let (real, abs) =
            if self.language == Language::C { ("double", "fabs") } else { ("float", "abs") };
        for line in lines.lines() {
            self.text += &format!("    {}\n", line.replace("REAL", real).replace("ABS", abs));
        }
    }

    fn number(&self, value: f64) -> Result<String> {
        if self.language == Language::C {
            return Ok(format!("{value:e}"));
        }
        ensure!(
            (value as f32).is_finite(),
            NotFinite,
            "{value:e} does not fit GLSL's float; rescale the model"
        );
        Ok(format!("{:e}", value as f32))
    }

    fn head(&mut self, name: &str, dimension: usize) {
        let variables = &VARIABLES[..dimension];
        if self.language == Language::C {
            let arguments = variables.join(", double ");
            self.text += &format!("#include <math.h>\n\ndouble {name}(double {arguments}) {{\n");
        } else {
            self.text += &format!("float {name}(vec{dimension} point) {{\n");
            variables
                .iter()
                .for_each(|variable| self.line(&format!("float {variable} = point.{variable};")));
        }
    }

    /// Defines the local coordinates u, v and w.
    fn frame(&mut self, frame: &Frame) -> Result<()> {
        let dimension = frame.dimension();
        for (local, row) in ["u", "v", "w"].iter().zip(frame.matrix()).take(dimension) {
            let term = |axis: usize| {
                let weight = self.number(row[axis])?;
                let origin = self.number(frame.origin()[axis])?;
                Ok(format!("{weight} * ({} - {origin})", VARIABLES[axis]).replace("- -", "+ "))
            };
            let terms: Vec<_> =
                (0..dimension).filter(|&axis| row[axis] != 0.0).map(term).collect::<Result<_>>()?;
            self.line(&format!("REAL {local} = {};", terms.join(" + ")));
        }
        Ok(())
    }

    fn array(&mut self, name: &str, values: &[f64], constant: bool) -> Result<()> {
        memory::require(128 * values.len())?;
        let (qualifier, open, close) = match (self.language, constant) {
            (Language::C, true) => ("static const ", "{", "};"),
            (Language::C, false) => ("", "{", "};"),
            (Language::Glsl, true) => ("const ", "float[](", ");"),
            (Language::Glsl, false) => ("", "float[](", ");"),
        };
        let numbers = values.iter().map(|&value| self.number(value)).collect::<Result<Vec<_>>>()?;
        let rows: Vec<_> = numbers.chunks(4).map(|row| row.join(", ")).collect();
        self.line(&format!(
            "{qualifier}REAL {name}[{}] = {open}\n    {}{close}",
            values.len(),
            rows.join(",\n    ")
        ));
        Ok(())
    }

    /// Defines `f`.
    fn horner(&mut self, polynomial: &Polynomial) -> Result<()> {
        self.array("c", polynomial.nested(), true)?;
        let degree = polynomial.degree();
        self.line("REAL f = 0.0;\nint at = 0;");
        self.line(&if polynomial.dimension() == 2 {
            format!(
                "for (int j = 0; j <= {degree}; j++) {{
    REAL h = 0.0;
    for (int i = 0; i <= j; i++) h = h * u + c[at++];
    f = f * v + h;
}}"
            )
        } else {
            format!(
                "for (int k = 0; k <= {degree}; k++) {{
    REAL g = 0.0;
    for (int j = 0; j <= k; j++) {{
        REAL h = 0.0;
        for (int i = 0; i <= j; i++) h = h * u + c[at++];
        g = g * v + h;
    }}
    f = f * w + g;
}}"
            )
        });
        Ok(())
    }

    /// The Schur–Cohn recursion, since expanded coefficients of high degree cancel. The product of
    /// its pivots is kept as a sign and a logarithm, which cannot overflow.
    fn recursion(&mut self, recursion: &Recursion, exponent: i64) -> Result<()> {
        let (coefficients, [per_u, per_v], leading) = recursion.parts();
        let order = coefficients.len();
        let middle = coefficients.len() / 2;
        self.array("re", &coefficients.iter().map(|c| c.re).collect::<Vec<_>>(), false)?;
        self.array("im", &coefficients.iter().map(|c| c.im).collect::<Vec<_>>(), false)?;
        for (part, u, v) in [("re", per_u.re, per_v.re), ("im", per_u.im, per_v.im)] {
            self.line(&format!(
                "{part}[{middle}] = {} * u + {} * v;",
                self.number(u)?,
                self.number(v)?
            ));
        }
        let logarithm = self.number(order as f64 * leading.log2() + exponent as f64)?;
        let sign = if middle.is_multiple_of(2) { "1.0" } else { "-1.0" };
        self.line(&format!(
            "REAL parity = {sign}, logarithm = {logarithm}, power = {order}.0;
for (int k = 0; k < {order}; k++) {{
    REAL d = 1.0 - re[k] * re[k] - im[k] * im[k];
    if (d == 0.0) return 0.0;
    if (d < 0.0 && k % 2 == 1) parity = -parity;
    logarithm += power * log2(ABS(d));
    power -= 1.0;
    for (int i = k + 1, j = {order} - 1; i <= j; i++, j--) {{
        REAL ar = re[i], ai = im[i], br = re[j], bi = im[j];
        re[i] = (ar - re[k] * br - im[k] * bi) / d;
        im[i] = (ai - im[k] * br + re[k] * bi) / d;
        re[j] = (br - re[k] * ar - im[k] * ai) / d;
        im[j] = (bi - im[k] * ar + re[k] * ai) / d;
    }}
}}
return parity * exp2(logarithm);"
        ));
        Ok(())
    }
}
