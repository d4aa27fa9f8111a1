//! The `zerolocus` command. It only translates between files and the library.

mod fit;
mod implicitize;
mod input;
mod interrupt;
mod intersect;
mod kernel;
mod measure;
mod model;
mod output;
mod picture;
mod primitive;
mod progress;
mod shape;
mod solid;
mod syzygy;
mod topology;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};
use zerolocus::Backend;

/// Implicit equations from points and parametric shapes.
#[derive(Parser)]
#[command(version)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// Threads to use; 0 means one per core. The result is the same.
    #[arg(long, global = true, default_value_t = 1, value_name = "N", display_order = 900)]
    threads: usize,
}

#[derive(clap::Subcommand)]
enum Command {
    #[command(flatten)]
    Fit(fit::Command),
    #[command(flatten)]
    Model(model::Command),
    #[command(flatten)]
    Implicitize(implicitize::Command),
    #[command(flatten)]
    Kernel(kernel::Command),
    #[command(flatten)]
    Intersect(intersect::Command),
    #[command(flatten)]
    Syzygy(syzygy::Command),
    #[command(flatten)]
    Measure(measure::Command),
    #[command(flatten)]
    Topology(topology::Command),
    #[command(flatten)]
    Solid(solid::Command),
    #[command(flatten)]
    Primitive(primitive::Command),
    /// Prints the back end for linear algebra that this build has: lapack or embedded.
    Backend,
}

fn main() -> ExitCode {
    let arguments = Arguments::parse_from(shape::shield_formulas(Arguments::command()));
    interrupt::watch();
    let control = &progress::control(arguments.threads);
    let outcome = match arguments.command {
        Command::Fit(command) => command.run(control),
        Command::Model(command) => command.run(control),
        Command::Implicitize(command) => command.run(control),
        Command::Kernel(command) => command.run(control),
        Command::Intersect(command) => command.run(control),
        Command::Syzygy(command) => command.run(control),
        Command::Measure(command) => command.run(control),
        Command::Topology(command) => command.run(control),
        Command::Solid(command) => command.run(control),
        Command::Primitive(command) => command.run(control),
        Command::Backend => output::print(|out| writeln!(out, "{}", Backend::CURRENT.name())),
    };
    progress::clear();
    if let Err(error) = &outcome {
        output::note(format_args!("zerolocus: {error}"));
    }
    if interrupt::has_come() {
        interrupt::die();
    }
    if outcome.is_ok() { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
