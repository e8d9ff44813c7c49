fn main() {
    webware_tangle::build();
}
