fn main() -> std::process::ExitCode {
    webware::commands::webware::main()
}
