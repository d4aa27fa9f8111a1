//! Kernels and point files.

use std::path::PathBuf;

use clap::builder::ArgPredicate;
use zerolocus::{
    Control, Error, ErrorKind, Kernel, KernelBasis, KernelOptions, KernelVector,
    KernelVectorMethod, KernelVectorOptions, Layout, MatrixView, Result, Table,
};

use crate::input::{FormatArgs, PointArgs};
use crate::output::{self, Number, Numbers};

/// With a smaller gap, a little noise would change the rank.
const CLEAR_GAP: f64 = 100.0;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Print what is read from a point file, as clean CSV.
    Points(PointArgs),
    /// Find the rank and the kernel of a matrix. CSV: one basis vector to a row.
    Kernel(KernelArgs),
}

#[derive(clap::Args)]
pub struct KernelArgs {
    /// A table of numbers or fractions, one row of the matrix to a line, or a matrix in the
    /// brackets of MATLAB, NumPy, Julia or Mathematica. `-` is standard input.
    matrix: PathBuf,
    /// The kind of basis.
    #[arg(long, default_value = "orthonormal", group = "result")]
    #[arg(default_value_if("modulus", ArgPredicate::IsPresent, "exact"))]
    basis: Basis,
    /// Find the exact basis modulo this prime.
    #[arg(long, value_name = "PRIME", conflicts_with_all = ["singular_values", "vector", "tolerance"])]
    modulus: Option<u64>,
    /// Print rank,nullity,gap instead of a basis.
    #[arg(long, conflicts_with_all = ["singular_values", "vector"])]
    rank: bool,
    /// Print the singular values instead of a basis.
    #[arg(long, group = "result")]
    singular_values: bool,
    /// Iterate towards one vector of the kernel. It is printed, but the command fails, if its
    /// residual stays above the tolerance.
    #[arg(long, value_name = "METHOD", group = "result")]
    vector: Option<Iteration>,
    /// Singular values up to this fraction of the largest count as zero [default: 2.2e-16 times
    /// the longer side]. With --vector, the residual to reach [default: 1e-12].
    #[arg(long, value_name = "T", allow_negative_numbers = true)]
    tolerance: Option<f64>,
    /// The most steps of --vector [default: 100, or 10000 for akv].
    #[arg(long, value_name = "N", requires = "vector")]
    max_iterations: Option<usize>,
    #[command(flatten)]
    format: FormatArgs,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Basis {
    /// Orthogonal unit vectors.
    Orthonormal,
    /// Reduced row echelon form.
    #[value(alias = "rref")]
    Echelon,
    /// The echelon form in coprime integers, from the entries exactly as they are written.
    Exact,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Iteration {
    /// Inverse iteration.
    Inverse,
    /// Gavriil's power method.
    Akv,
}

impl Command {
    pub fn run(self, control: &Control) -> Result<()> {
        match self {
            Self::Points(arguments) => print_points(&arguments, control),
            Self::Kernel(arguments) => arguments.run(control),
        }
    }
}

fn print_points(arguments: &PointArgs, control: &Control) -> Result<()> {
    let file = arguments.read(control)?;
    let points = file.points();
    let normals = file.normals();
    let dimension = points.dimension();
    let parts = [
        (&["x", "y", "z"][..dimension], Some(points.coordinates())),
        (&["nx", "ny", "nz"][..dimension], normals.map(|normals| normals.coordinates())),
        (&["weight"][..], file.weights()),
    ];
    let parts: Vec<_> =
        parts.iter().filter_map(|&(names, values)| Some((names, values?))).collect();
    output::print(|out| {
        writeln!(out, "{}", Vec::from_iter(parts.iter().map(|part| part.0.join(","))).join(","))?;
        let mut row = Vec::new();
        (0..points.len()).try_for_each(|index| {
            row.clear();
            for (names, values) in &parts {
                row.extend(&values[index * names.len()..][..names.len()]);
            }
            writeln!(out, "{}", Numbers(&row))
        })
    })
}

fn view<T>(entries: &[T], columns: usize) -> Result<MatrixView<'_, T>> {
    MatrixView::new(entries, entries.len() / columns, columns, Layout::RowMajor)
}

/// One vector to a row, under the header `v0,v1,…`.
fn print_vectors(
    columns: usize,
    mut rows: impl Iterator<Item = impl std::fmt::Display>,
) -> Result<()> {
    output::print(|out| {
        writeln!(out, "{}", Vec::from_iter((0..columns).map(|at| format!("v{at}"))).join(","))?;
        rows.try_for_each(|row| writeln!(out, "{row}"))
    })
}

impl KernelArgs {
    fn run(&self, control: &Control) -> Result<()> {
        let table = self.format.table(&self.matrix)?;
        if let Some(iteration) = self.vector {
            return self.iterate(&table, iteration, control);
        }
        let kernel = self.kernel(&table, control)?;
        let columns = table.width();
        let rank = kernel.rank();
        let nullity = kernel.nullity();
        let gap = kernel.gap();
        if gap < CLEAR_GAP {
            output::note(
                "warning: the rank is not clear; see --singular-values and set --tolerance",
            );
        }
        if self.rank {
            return output::print(|out| {
                writeln!(out, "rank,nullity,gap\n{rank},{nullity},{}", Number(gap))
            });
        }
        let clarity =
            if gap.is_finite() { format!("singular-value gap {gap:.1e}") } else { "exact".into() };
        output::note(format_args!(
            "rank {rank} of {columns} columns; kernel of dimension {nullity}; {clarity}"
        ));
        match (kernel.exact_basis(), kernel.basis()) {
            (Some(integers), _) => {
                print_vectors(columns, integers.chunks(columns).map(|row| row.join(",")))
            }
            (_, Some(doubles)) => print_vectors(columns, doubles.chunks(columns).map(Numbers)),
            _ => output::print(|out| {
                writeln!(out, "singular_value")?;
                let mut values = kernel.singular_values().into_iter().flatten();
                values.try_for_each(|&value| writeln!(out, "{}", Number(value)))
            }),
        }
    }

    fn kernel(&self, table: &Table, control: &Control) -> Result<Kernel> {
        let mut options = KernelOptions::default();
        options.tolerance = self.tolerance;
        options.modulus = self.modulus;
        options.basis = match self.basis {
            Basis::Exact => KernelBasis::Exact,
            _ if self.rank || self.singular_values => KernelBasis::None,
            Basis::Orthonormal => KernelBasis::Orthonormal,
            Basis::Echelon => KernelBasis::Echelon,
        };
        if self.basis == Basis::Exact {
            let texts = table.texts(control)?;
            let texts: Vec<&str> = texts.iter().map(String::as_str).collect();
            return Kernel::from_text_with(view(&texts, table.width())?, &options, control);
        }
        Kernel::new(view(&table.numbers(control)?, table.width())?, &options, control)
    }

    fn iterate(&self, table: &Table, iteration: Iteration, control: &Control) -> Result<()> {
        let mut options = KernelVectorOptions::default();
        options.tolerance = self.tolerance;
        options.max_iterations = self.max_iterations;
        options.method = match iteration {
            Iteration::Inverse => KernelVectorMethod::InverseIteration,
            Iteration::Akv => KernelVectorMethod::Akv,
        };
        let found =
            KernelVector::new(view(&table.numbers(control)?, table.width())?, &options, control)?;
        print_vectors(table.width(), [Numbers(&found.vector)].into_iter())?;
        let summary =
            format!("residual {:.3e} after {} iterations", found.residual, found.iterations);
        if !found.converged {
            let remedy = "the matrix may have no kernel; see --rank, or raise --tolerance or --max-iterations";
            return Err(Error::new(
                ErrorKind::NotConverged,
                format!("not converged: {summary}; {remedy}"),
            ));
        }
        output::note(format_args!("converged: {summary}"));
        Ok(())
    }
}
