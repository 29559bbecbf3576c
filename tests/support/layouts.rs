//! The runs on the vendors' drivers of `ctests/process/vendor/build.sh`.

/// The folders on the library path, and a command line that runs the scenario on their driver.
/// Programs and plug-ins are named from the vendors' folder.
pub const SCENARIOS: [(&str, &str); 18] = [
    ("blob", "linked-blob"),
    ("blob", "../loaded libEGL.so.1 libGLESv2.so.2"),
    ("blob", "../loaded libEGL.so.1 libvendor.so.1"),
    ("links", "linked-usual"),
    ("links", "../loaded libEGL.so.1 libGLESv2.so.2"),
    ("alone", "linked-blob"),
    ("alone", "../loaded libvendor.so.1 libvendor.so.1"),
    ("alone", "../plugin_host ./linked-blob.so"),
    ("named", "linked-named"),
    ("named", "../loaded libvendorEGL.so libvendorGLESv2.so"),
    ("exports", "linked-usual"),
    ("exports", "../loaded libEGL.so.1 libGLESv2.so.2"),
    ("egl:gles", "linked-usual"),
    ("egl:gles", "../loaded libEGL.so.1 libGLESv2.so.2"),
    ("opens", "linked-usual"),
    ("opens", "../loaded libEGL.so.1 libGLESv2.so.2"),
    ("needs", "linked-usual"),
    ("needs", "../loaded libEGL.so.1 libGLESv2.so.2"),
];

/// The same for the programs that link an extension's export, with how often they call it.
pub const EXTENSIONS: [(&str, &str, u64); 5] = [
    ("exports", "extension-lazy", 2),
    ("exports", "extension-now", 2),
    ("exports", "extension-fixed", 2),
    ("none", "extension-run-path", 2),
    ("exports", "late_host ./extension.so", 4),
];
