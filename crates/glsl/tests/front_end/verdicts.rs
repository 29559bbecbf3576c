//! Small shaders, each with the verdict that GLSL ES gives it.

use glesguard_glsl::{Environment, Shader, Stage, Verdict, driver_log, link, write};

fn extensions() -> [String; 1] {
    ["GL_OES_standard_derivatives".into()]
}

fn target(extensions: &[String]) -> Environment<'_> {
    Environment { extensions, lists_every_extension: true, ..Environment::ES }
}

/// The stage and the text that a line of verdicts.txt stands for.
fn expand(line: &str) -> (Stage, String) {
    let (head, body) = line.split_once(' ').unwrap();
    let stage = match &head[3..4] {
        "v" => Stage::Vertex,
        "f" => Stage::Fragment,
        _ => Stage::Compute,
    };
    let es = if head.starts_with('3') { " es" } else { "" };
    let start = format!("#version {}{es}\nprecision mediump float;\n", &head[..3]);
    let start = if head.ends_with('!') { "" } else { &start };
    let end = if body.contains('@') { "\n}" } else { "" };
    (stage, format!("{start}{}{end}\n", body.replace("\\n", "\n").replace('@', "void main() {")))
}

fn read(line: &str, environment: &Environment<'_>) -> Shader {
    let (stage, text) = expand(line);
    Shader::read(&text.replace(['«', '»'], ""), stage, environment)
}

fn lines() -> impl Iterator<Item = &'static str> {
    include_str!("verdicts.txt").lines().filter(|line| line.starts_with(['1', '3']))
}

#[test]
fn each_error_is_found_at_its_place() {
    let is_wrong = |line: &str| {
        let marked = line.split(['«', '»']).nth(1);
        let found = match read(line, &target(&extensions())).verdict {
            Verdict::Accepted => None,
            Verdict::Forbidden(errors) => {
                let (excerpt, fix) = (&errors[0].excerpt, &errors[0].fix);
                assert!(!fix.is_empty(), "{line}");
                Some(excerpt.text[excerpt.marked.clone()].to_owned())
            }
            Verdict::Unknown => Some("unknown".into()),
        };
        (found.as_deref() != marked).then(|| format!("{line}\n    gave {found:?}"))
    };
    let wrong: Vec<_> = lines().filter_map(is_wrong).collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn what_is_written_is_accepted_and_is_written_alike_again() {
    let extensions = extensions();
    for (stage, mut text) in lines().filter(|line| !line.contains('«')).map(expand) {
        let written = [0, 1].map(|_| {
            let (shader, tree) = Shader::read_with_tree(&text, stage, &target(&extensions));
            assert_eq!(shader.verdict, Verdict::Accepted, "{text}");
            text = write::unchanged(&tree.unwrap());
            text.clone()
        });
        assert_eq!(written[0], written[1]);
    }
}

#[test]
fn the_writer_keeps_the_order_of_operations() {
    let code = "a = -(-a) - (a - a) * (a + 1.0), (b ? a : (a = 0.5)), b = !(b || b) && b;";
    let (stage, text) = expand(&format!("100v float a; bool b; @ {code}"));
    let tree = Shader::read_with_tree(&text, stage, &Environment::ES).1.unwrap();
    let wanted = "a = -(-a) - (a - a) * (a + 1.0) , b ? a : (a = 0.5) , b = !(b || b) && b;";
    assert!(write::unchanged(&tree).contains(wanted), "{}", write::unchanged(&tree));
}

#[test]
fn each_expression_has_a_precision() {
    let head = "uniform lowp float l; uniform highp float h; uniform sampler2D s; void f(highp float p) {}";
    for (code, part, wanted) in [
        ("l * l;", "l * l", "lowp"),
        ("l * h;", "l * h", "highp"),
        ("l * l + h;", "l * l", "lowp"),
        ("h * (1.0 / 3.0);", "(1.0 / 3.0)", "highp"),
        ("highp float a = 1.0 / 3.0;", "1.0 / 3.0", "highp"),
        ("f(1.0 / 3.0);", "1.0 / 3.0", "highp"),
        ("1.0 / 3.0 < l;", "1.0 / 3.0", "lowp"),
        ("1.0 / 3.0;", "1.0 / 3.0", "mediump"),
        ("vec2(l, h).x;", "vec2(l, h).x", "highp"),
        ("texture(s, vec2(h));", "texture(s, vec2(h))", "lowp"),
        ("textureSize(s, 0);", "textureSize(s, 0)", "highp"),
        ("float a; a = h;", "a = h", "mediump"),
    ] {
        let (stage, text) = expand(&format!("300f {head} @ {code}"));
        let tree = Shader::read_with_tree(&text, stage, &Environment::ES).1.unwrap();
        let mut all = tree.expressions.all().iter();
        let found = all.find(|one| text[one.span.start as usize..one.span.end as usize] == *part);
        assert_eq!(found.unwrap().precision.unwrap().name(), wanted, "{code}");
    }
}

#[test]
fn the_environment_decides_what_is_forbidden() {
    let listed = ["GL_XYZ_magic".to_owned()];
    let (plain, with_magic) = (target(&[]), target(&listed));
    let webgl2 = Environment { is_webgl: true, newest_version: 300, ..plain };
    let webgl = Environment { newest_version: 100, ..webgl2 };
    let small = Environment {
        newest_version: 100,
        has_high_precision: Some(false),
        limit: &|_| Some(1),
        ..plain
    };
    for (line, environment, wanted) in [
        ("300f @", small, "forbidden"),
        ("100f highp float a; @", small, "forbidden"),
        ("100f #ifdef GL_FRAGMENT_PRECISION_HIGH\\nhighp float a;\\n#endif\\n@", small, "accepted"),
        ("100f @ gl_FragData[1] = vec4(0);", small, "forbidden"),
        ("100f @ float a[gl_MaxDrawBuffers]; a[1] = 0.0;", small, "forbidden"),
        ("100f @ float a[gl_MaxDrawBuffers]; a[1] = 0.0;", plain, "accepted"),
        ("100f! #extension all : warn\\n@ dFdx(1.0);", plain, "forbidden"),
        ("100f! #extension all : warn\\n@ magic();", with_magic, "unknown"),
        ("100f! #extension GL_XYZ_magic : enable\\n@ magic();", with_magic, "unknown"),
        ("100f! #extension GL_XYZ_magic : enable\\n@ magic();", plain, "forbidden"),
        ("100f! #extension GL_XYZ_magic : require\\n@", Environment::ES, "accepted"),
        ("100f #ifdef GL_XYZ_magic\\nfloat a = 1;\\n#endif\\n@", with_magic, "unknown"),
        ("100f #ifdef GL_XYZ_magic\\nfloat a = 1;\\n#endif\\n@", plain, "accepted"),
        ("100f #include <a>\\n@", plain, "unknown"),
        ("100f uniform float u; float a = u * 2.0; @", webgl, "accepted"),
        ("100f varying float v; float a = v; @", webgl, "forbidden"),
        ("100f #extension GL_XYZ_magic : enable\\n@", webgl, "accepted"),
        ("100f #extension GL_XYZ_magic : enable\\n@", webgl2, "forbidden"),
        ("300f uniform float step; @", webgl2, "accepted"),
        ("100f @ for (int i = 0; i < 4; i += 2) {}", webgl, "accepted"),
        ("100f @ for (int i = 0; i < 4; i++) i++;", webgl, "forbidden"),
        ("100f @ while (false) {}", webgl, "forbidden"),
        ("100f uniform int n; @ for (int i = 0; i < n; i++) {}", webgl, "forbidden"),
        ("100f uniform int n; @ for (int i = 0; i < n; i++) {}", plain, "accepted"),
        ("100f uniform float a[2]; @ int i = 0; a[i];", webgl, "forbidden"),
        ("100v uniform float a[2]; @ int i = 0; a[i];", webgl, "accepted"),
        ("100f int f(int k) { int k; return 1; } @", plain, "accepted"),
        ("100f int f(int k) { int k; return 1; } @", webgl, "forbidden"),
        ("100f #line 4 \"a.glsl\"\\n@", plain, "accepted"),
        ("100f #line 4 \"a.glsl\"\\n@", webgl, "forbidden"),
        ("100f @ float, a = 1.0;", plain, "accepted"),
        ("100f float webgl_a; @", webgl, "forbidden"),
        ("300f layout(shared) uniform B { float a; }; @", webgl2, "forbidden"),
    ] {
        let verdict = format!("{:?}", read(line, &environment).verdict).to_lowercase();
        assert!(verdict.starts_with(wanted), "{line}: {verdict}");
    }
}

#[test]
fn the_log_follows_line_directives() {
    let shader = read("300f #line 40 3\\n\\nfloat a = 1; @", &Environment::ES);
    let Verdict::Forbidden(errors) = shader.verdict else { panic!() };
    assert_eq!(
        driver_log(&errors),
        "ERROR: 3:41: the initial value must be `float`, and is `int`\n"
    );
    assert_eq!(errors[0].fix, "write `1.0`; GLSL ES converts no types");
}

#[test]
fn the_stages_must_agree() {
    for (vertex, fragment, wanted) in [
        ("100v! uniform vec4 u; @", "100f uniform vec4 u; @", "is mediump here, and highp in"),
        ("100v uniform vec4 u; @", "100f uniform vec4 u; @", ""),
        ("100v uniform int n; @", "100f uniform int n; @", "is mediump here, and highp in"),
        ("100v uniform vec3 u; @", "100f uniform vec4 u; @", "is `vec4` here, and `vec3` in"),
        (
            "100v struct S { highp float f; }; uniform S u; @",
            "100f struct S { float f; }; uniform S u; @",
            "other precisions",
        ),
        ("300v uniform B { highp float f; } a; @", "300f uniform B { float f; } b; @", ""),
        ("300v uniform B { float f; }; @", "300f uniform B { float g; }; @", "other members"),
        ("100v varying highp vec4 v; @", "100f varying vec4 v; @ v;", ""),
        ("100v varying vec4 v[2]; @", "100f varying vec4 v[3]; @", "`vec4[2]` in"),
        ("100v @", "100f varying vec4 v; @", ""),
        ("100v @", "100f varying vec4 v; void f() { v; } @", "no output `v`"),
        ("100v invariant varying vec4 v; @", "100f varying vec4 v; @", "`invariant` in only one"),
        ("300v invariant out vec4 v; @", "300f in vec4 v; @", ""),
        ("100v @", "100f invariant gl_FragCoord; @", "`gl_Position` is not"),
        ("100v invariant gl_Position; @", "100f invariant gl_FragCoord; @", ""),
        ("300v flat out vec4 v; @", "300f in vec4 v; @", "`flat` in only one"),
        (
            "310v layout(location = 1) out vec4 a; @",
            "310f layout(location = 1) in vec4 b; @ b;",
            "",
        ),
        ("100v @", "300f @", "of version 300"),
        ("100v void f() {}", "100f @", "no `main`"),
        ("100v void f(); @ f();", "100f @", "never defined"),
        ("100v #include <a>\\n", "100f varying vec4 v; @ v;", ""),
    ] {
        let shaders = [fragment, vertex].map(|line| read(line, &Environment::ES));
        let log =
            link(&[&shaders[0], &shaders[1]]).map_or(String::new(), |found| driver_log(&found.1));
        assert!(
            log.contains(wanted) && log.is_empty() == wanted.is_empty(),
            "{vertex} {fragment}: {log}"
        );
    }
}
