//! The cases of `ctests/cases`, as its `--list` prints them.

pub struct Case {
    pub name: String,
    pub profile: String,
    /// Bits of `enum driver` in `cases.h`.
    pub drivers: u32,
    /// `class[rule]`, or `clean`, or `any` if findings are not judged.
    pub finding: String,
    pub call: String,
}

pub fn parse(listed: &str) -> Vec<Case> {
    let case = |line: &str| {
        let [name, profile, drivers, finding, call] =
            line.split(' ').map(String::from).collect::<Vec<_>>().try_into().unwrap();
        Case { name, profile, drivers: drivers.parse().unwrap(), finding, call }
    };
    listed.lines().map(case).collect()
}

impl Case {
    /// Each run of it, with whether that is the faulty one. Only a `PAIR` has both.
    pub fn runs(&self) -> impl Iterator<Item = (&Self, bool)> {
        std::iter::once((self, false)).chain(self.finding.ends_with(']').then_some((self, true)))
    }

    /// The value of `GLESGUARD_PERFORMANCE` that it needs.
    pub fn performance(&self) -> &'static str {
        if self.finding.starts_with("performance") { "1" } else { "0" }
    }
}
