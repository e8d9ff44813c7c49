fn main() -> std::process::ExitCode {
    webware::commands::texware::pktype::main()
}
