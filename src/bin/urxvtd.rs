//! The daemon that opens windows for `urxvtc`.

fn main() -> std::process::ExitCode {
    urxvt_rs::daemon_main()
}
