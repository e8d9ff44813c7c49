fn main() -> std::process::ExitCode {
    webware::commands::texware::pktogf::main()
}
