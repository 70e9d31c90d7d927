package org.perm2vec.internal.cli;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.perm2vec.internal.base.Text;
import org.perm2vec.internal.option.Audience;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.UsageMessageSpec;

/**
 * Lays out --help. In a command's annotation, {@code header} is its line in the list of commands, {@code customSynopsis} follows its
 * name in the usage line, and {@code footer} holds its examples. Picocli's own layout would break lines within names such as min-sum.
 */
final class HelpPage {
    private static final int USUAL_WIDTH = 80;
    private static final int LEAST_WIDTH = 50;
    private static final int MOST_WIDTH = 110;

    /** Where the texts of options start, and those of commands. */
    private static final int OPTION_COLUMN = 25;

    private static final int COMMAND_COLUMN = 13;

    private final int width;
    private final List<String> lines = new ArrayList<>();

    private HelpPage(int columns) {
        width = columns == StandardOutput.UNLIMITED ? USUAL_WIDTH : Math.clamp(columns, LEAST_WIDTH, MOST_WIDTH);
    }

    /** The help of a command, or of the whole program, for a terminal of so many columns. */
    static List<String> of(CommandLine command, int columns) {
        HelpPage page = new HelpPage(columns);
        page.introduce(command.getCommandSpec());
        page.listOptions(
                command.getCommandSpec(), command.getCommand() instanceof Subcommand job ? job.sections : List.of());
        return page.lines;
    }

    private void introduce(CommandSpec command) {
        UsageMessageSpec texts = command.usageMessage();
        String start = "Usage: ";
        for (String synopsis : texts.customSynopsis()) {
            add(start + command.qualifiedName() + " " + synopsis, 9);
            start = "   or: ";
        }
        for (String paragraph : texts.description()) {
            lines.add("");
            add(paragraph, 0);
        }
        if (!command.subcommands().isEmpty()) {
            heading("Commands");
            command.subcommands()
                    .forEach((name, one) ->
                            row("  " + name, one.getCommandSpec().usageMessage().header()[0], COMMAND_COLUMN));
        }
        if (texts.footer().length > 0) {
            heading(texts.footer().length == 1 ? "Example" : "Examples");
            // A command that is broken into lines could not be pasted.
            List.of(texts.footer()).forEach(example -> lines.add("  " + example));
        }
        if (!command.positionalParameters().isEmpty()) {
            heading("Arguments");
            command.positionalParameters().forEach(one -> entry(one.paramLabel(), one.description()));
        }
    }

    private void listOptions(CommandSpec command, List<Section> sections) {
        Set<OptionSpec> left = new LinkedHashSet<>(command.options());
        for (Section section : sections) {
            heading(section.heading());
            section.options().stream()
                    .map(option -> command.findOption(Audience.COMMAND_LINE.spell(option)))
                    .filter(left::remove)
                    .forEach(this::option);
        }
        heading("General");
        left.forEach(this::option);
    }

    private void option(OptionSpec flag) {
        String value = flag.arity().max() == 0 ? "" : " " + flag.paramLabel();
        entry(String.join(", ", flag.names()) + value, flag.description());
    }

    /** A line with two spaces in it is one value and its meaning. */
    private void entry(String name, String[] text) {
        row("  " + name, text[0], OPTION_COLUMN);
        for (String line : List.of(text).subList(1, text.length)) {
            int gap = line.indexOf("  ");
            row(
                    gap < 0 ? "" : "      " + line.substring(0, gap),
                    line.substring(gap + 1).strip(),
                    OPTION_COLUMN);
        }
    }

    private void heading(String text) {
        lines.add("");
        add(text + ":", 0);
    }

    private void row(String left, String text, int column) {
        boolean fits = left.length() + 2 <= column;
        if (!fits) {
            lines.add(left);
        }
        add(Text.format("%-" + column + "s%s", fits ? left : "", text), column);
    }

    private void add(String line, int indent) {
        Text.wrap(line.stripTrailing(), width, " ".repeat(indent)).forEach(lines::add);
    }
}
