//! The man page, made from the same definitions as `--help`.

use std::io;

use clap::Command;
use clap_mangen::Man;
use clap_mangen::roff::{Roff, roman};

type Part = fn(&Man, &mut dyn io::Write) -> io::Result<()>;

/// One page, with a section for each command.
pub fn page(command: Command) -> String {
    let mut command = command.disable_help_subcommand(true);
    command.build();
    let opening = [Man::render_title, Man::render_name_section, Man::render_synopsis_section];
    let mut page = parts(&command, &opening) + &parts(&command, &[Man::render_options_section]) + &examples(&command);
    for command in command.get_subcommands() {
        let body = parts(
            command,
            &[Man::render_description_section, Man::render_synopsis_section, Man::render_options_section],
        );
        let body = body.replacen(".SH DESCRIPTION\n", "", 1).replace(".SH ", ".SS ");
        page += &format!(".SH \"SITEFRONT {}\"\n{body}{}", command.get_name().to_uppercase(), examples(command));
    }
    // Every part starts by defining an apostrophe, which is needed once.
    let definition = Roff::new().render();
    format!("{definition}{}", page.replace(&definition, ""))
}

fn parts(command: &Command, parts: &[Part]) -> String {
    let (man, mut bytes) = (Man::new(command.clone()), Vec::new());
    parts.iter().for_each(|part| part(&man, &mut bytes).expect("writing to memory cannot fail"));
    String::from_utf8_lossy(&bytes).into_owned()
}

/// The text that ends a command's help. Its indented lines are commands, which must not be filled.
fn examples(command: &Command) -> String {
    let (mut roff, text) = (Roff::new(), command.get_after_help().map(ToString::to_string).unwrap_or_default());
    roff.control("PP", []);
    for line in text.lines() {
        _ = match line {
            "" => roff.control("PP", []),
            _ if line.starts_with(' ') => roff.control("nf", []).text([roman(line)]).control("fi", []),
            _ => roff.text([roman(line)]),
        };
    }
    roff.render()
}
