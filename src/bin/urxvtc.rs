//! Asks `urxvtd` for a window.

#[path = "../daemon/client.rs"]
mod client;
#[path = "../daemon/wire.rs"]
mod wire;

fn main() -> std::process::ExitCode {
    client::main()
}
