fn main() -> std::process::ExitCode {
    webware::commands::weave::main()
}
