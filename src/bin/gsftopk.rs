fn main() -> std::process::ExitCode {
    webware::commands::gsftopk::main()
}
