fn main() -> std::process::ExitCode {
    webware::commands::etex::main()
}
