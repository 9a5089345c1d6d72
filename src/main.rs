//! The `exdate` program.

fn main() -> std::process::ExitCode {
    exdate::run()
}
