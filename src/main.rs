fn main() -> std::process::ExitCode {
    treecheck::main()
}
