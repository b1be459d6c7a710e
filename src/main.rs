fn main() -> std::process::ExitCode {
    treecheck::main(std::env::args_os()).into()
}
