fn main() {
    webware_tangle::build();
    let out = std::env::var("OUT_DIR").expect("Cargo sets OUT_DIR");
    let mut lalrpop = lalrpop::Configuration::new();
    let generated = lalrpop.set_in_dir(&out).set_out_dir(&out).process();
    generated.expect("the grammar has no conflicts");
}
