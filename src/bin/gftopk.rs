fn main() -> std::process::ExitCode {
    webware::commands::texware::gftopk::main()
}
