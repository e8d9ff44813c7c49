fn main() -> std::process::ExitCode {
    webware::commands::tangle::main()
}
