fn main() -> std::process::ExitCode {
    webware::commands::notangle::main()
}
