//! The `#:META:` comments at the top of an extension.

use std::io::BufRead;

/// What an extension declares about itself.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Meta {
    pub resources: Vec<MetaResource>,
    /// Keys, each with an action of the extension, to bind when it is loaded.
    pub bindings: Vec<(String, String)>,
    /// The OSC numbers that load it.
    pub osc: Vec<u32>,
    /// The first fields of OSC 777 that load it.
    pub osc_perl: Vec<String>,
    /// The events before which it has nothing to do, so that Perl need not start.
    pub wake: Vec<String>,
}

/// A resource of an extension, which is an option too.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MetaResource {
    /// With a dot at the end, it stands for every name that starts so.
    pub name: String,
    /// `boolean`, or any word that describes the value.
    pub kind: String,
    pub description: String,
}

impl MetaResource {
    pub fn is_boolean(&self) -> bool {
        self.kind == "boolean"
    }

    pub fn is_prefix(&self) -> bool {
        self.name.ends_with(['.', '-'])
    }

    /// Whether `name` is this resource, or one of those that it stands for.
    pub fn covers(&self, name: &str) -> bool {
        name == self.name || (self.is_prefix() && name.starts_with(&self.name))
    }

    /// Whether setting `name` has the extension loaded. As in urxvt, the members of a family
    /// such as `matcher.pattern.` do not, unless its name ends in a dash.
    pub fn loads_for(&self, name: &str) -> bool {
        name == self.name || (self.name.ends_with('-') && self.covers(name))
    }

    /// The option, without its dash.
    pub fn option(&self) -> String {
        self.name.replace('.', "-")
    }

    /// The resource that `option` sets, if it is this one's option.
    pub fn name_for_option(&self, option: &str) -> Option<String> {
        let suffix = option.strip_prefix(&self.option())?;
        (suffix.is_empty() || self.is_prefix()).then(|| format!("{}{suffix}", self.name))
    }
}

impl Meta {
    /// Reads up to the first line of code.
    pub fn read(extension: &str, source: impl BufRead) -> Self {
        let mut meta = Self::default();
        for line in source.split(b'\n').map_while(Result::ok) {
            if let Some(declaration) = line.strip_prefix(b"#:META:") {
                meta.declare(extension, String::from_utf8_lossy(declaration).trim_end());
            } else if !matches!(line.trim_ascii_start(), [] | [b'#', ..]) {
                break;
            }
        }
        meta
    }

    fn declare(&mut self, extension: &str, declaration: &str) {
        let mut fields = declaration.splitn(3, ':');
        let keyword = fields.next().unwrap_or_default();
        let subject = fields.next().unwrap_or_default();
        let rest = fields.next().unwrap_or_default();
        match keyword {
            "RESOURCE" | "X_RESOURCE" => self.resources.extend(resource(extension, subject, rest)),
            "BINDING" => self.bindings.push((subject.into(), rest.into())),
            "OSC" => self.osc.extend(subject.parse::<u32>()),
            "OSC_PERL" => self.osc_perl.push(subject.into()),
            "WAKE" => self
                .wake
                .extend(declaration.strip_prefix("WAKE:").map(String::from)),
            _ => {}
        }
    }
}

fn resource(extension: &str, pattern: &str, rest: &str) -> Option<MetaResource> {
    let name = match pattern.strip_prefix('%') {
        Some(suffix) if suffix.is_empty() || suffix.starts_with('.') => {
            format!("{extension}{suffix}")
        }
        _ => pattern.into(),
    };
    let (kind, description) = rest.split_once(':').unwrap_or((rest, ""));
    let is_legal = !name.is_empty()
        && name
            .chars()
            .all(|ch| ch.is_ascii_alphanumeric() || "-._".contains(ch));
    is_legal.then(|| MetaResource {
        name,
        kind: kind.into(),
        description: description.into(),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    const SOURCE: &str = "#! perl\n\n#:META:RESOURCE:%.size:string:how big\r\n#:META:X_RESOURCE:%.rule.\n\
        #:META:RESOURCE:bad name:string:x\n#:META:OSC:20:x\n#:META:OSC_PERL:zoom:x\n\
        #:META:BINDING:M-z:in:far\nuse strict;\n#:META:OSC:21:after the code\n";

    #[test]
    fn declarations_are_read_up_to_the_code() {
        let meta = Meta::read("zoom", SOURCE.as_bytes());
        let resources: Vec<_> = meta
            .resources
            .iter()
            .map(|r| [&*r.name, &*r.kind, &*r.description])
            .collect();
        assert_eq!(
            resources,
            [["zoom.size", "string", "how big"], ["zoom.rule.", "", ""]]
        );
        assert_eq!((meta.osc, meta.osc_perl), (vec![20], vec!["zoom".into()]));
        assert_eq!(meta.bindings, [("M-z".into(), "in:far".into())]);
    }

    #[test]
    fn options_have_dashes_for_dots() {
        let [size, rule] = Meta::read("zoom", SOURCE.as_bytes())
            .resources
            .try_into()
            .unwrap();
        assert_eq!(
            size.name_for_option("zoom-size").as_deref(),
            Some("zoom.size")
        );
        assert_eq!(size.name_for_option("zoom-sizes"), None);
        assert_eq!(
            rule.name_for_option("zoom-rule-7").as_deref(),
            Some("zoom.rule.7")
        );
    }
}
