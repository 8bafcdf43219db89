//! Gives the shared library the name that programs load it by. Its number stays, as the interface only grows.

fn main() {
    let target = |key: &str| std::env::var(format!("CARGO_CFG_TARGET_{key}")).unwrap_or_default();
    if target("VENDOR") == "apple" {
        println!("cargo::rustc-cdylib-link-arg=-Wl,-install_name,@rpath/libprimeroll.1.dylib");
    } else if target("FAMILY") == "unix" {
        println!("cargo::rustc-cdylib-link-arg=-Wl,-soname,libprimeroll.so.1");
    }
    println!("cargo::rerun-if-changed=build.rs");
}
