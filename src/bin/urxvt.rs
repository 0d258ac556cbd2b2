//! The terminal.

fn main() -> std::process::ExitCode {
    urxvt_rs::main()
}
