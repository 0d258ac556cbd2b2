#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| urxvt_rs::internals::fuzz_terminfo(input));
