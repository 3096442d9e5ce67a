//! The shaders in `../shared/cases`, with the verdicts and tokens that Microsoft's assembler gave them.

use dx8pipe::shader::Shader;
use serde::Deserialize;
use serde::de::DeserializeOwned;

use crate::support::shared;
use crate::{errors, tokens};

fn cases<T: DeserializeOwned>(name: &str) -> Vec<T> {
    let Some(shared) = shared() else { return Vec::new() };
    let text = std::fs::read_to_string(shared.join("cases").join(name)).unwrap();
    let cases: Vec<T> = text.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert!(!cases.is_empty());
    cases
}

#[derive(Deserialize)]
struct Judged {
    name: String,
    source: String,
    rule: Option<String>,
    statement: Option<u32>,
}

#[test]
fn each_shader_breaks_just_its_rule_at_its_statement() {
    for case in cases::<Judged>("validation.jsonl") {
        let expected: Vec<_> = case.rule.iter().map(|rule| (rule.as_str(), case.statement)).collect();
        assert_eq!(errors(&Shader::parse(&case.source)), expected, "{}", case.name);
    }
}

#[derive(Deserialize)]
struct Assembled {
    name: String,
    source: String,
    tokens: Vec<String>,
}

#[test]
fn each_shader_assembles_to_its_tokens_and_back() {
    for case in cases::<Assembled>("bytecode.jsonl") {
        let words: Vec<_> = case.tokens.iter().map(|it| u32::from_str_radix(&it[2..], 16).unwrap()).collect();
        assert_eq!(tokens(&case.source), words, "{}", case.name);
        assert_eq!(tokens(&Shader::from_tokens(&words).unwrap().to_string()), words, "{}", case.name);
    }
}
