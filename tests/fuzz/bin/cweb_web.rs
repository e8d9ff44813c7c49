#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| webware_fuzz::cweb_web(data));
