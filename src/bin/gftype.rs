fn main() -> std::process::ExitCode {
    webware::commands::texware::gftype::main()
}
