fn main() -> std::process::ExitCode {
    webware::commands::texware::dvitype::main()
}
