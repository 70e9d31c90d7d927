package org.perm2vec.internal.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.base.Text;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.job.Cluster;
import org.perm2vec.internal.option.Choices;
import org.perm2vec.internal.option.Option;
import org.perm2vec.internal.option.Options;
import org.perm2vec.internal.request.CodeRequest;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** What every command shares: the common options, and the streams. */
abstract class Subcommand implements Callable<Integer> {
    @Spec
    CommandSpec spec;

    @CommandLine.Option(names = "--json", description = "Print one JSON object on stdout, and nothing else there.")
    boolean json;

    @CommandLine.Option(names = "--verbose", description = "Show the stack trace of an error.")
    boolean verbose;

    @CommandLine.Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this help.")
    boolean help;

    /** The command's own options, as its help shows them. */
    final List<Section> sections;

    private final List<Option<?>> options;
    /** What the user gave them. */
    Choices choices = Choices.NONE;

    private CodeRequest.@Nullable Opened opened;

    Subcommand(Section... sections) {
        this.sections = List.of(sections);
        options = this.sections.stream()
                .flatMap(section -> section.options().stream())
                .distinct()
                .toList();
    }

    /** Makes the command's parser. */
    final CommandLine withFlags() {
        CommandLine line = new CommandLine(this);
        options.forEach(option -> line.getCommandSpec().addOption(Flags.of(option)));
        return line;
    }

    /** Does the work, and returns the exit code. */
    abstract int run() throws IOException;

    /** What is kept if the process ends at this moment, and how to go on. Another thread asks this, after Ctrl-C. */
    Optional<String> kept() {
        return Optional.empty();
    }

    @Override
    public final Integer call() throws IOException {
        try {
            choices = Flags.read(options, spec.commandLine().getParseResult(), terminal());
            main().running = this;
            return run();
        } finally {
            terminal().clear();
        }
    }

    final Terminal terminal() {
        return main().terminal;
    }

    final Cluster cluster() {
        return main().cluster;
    }

    private Main main() {
        return (Main) spec.root().userObject();
    }

    /** Prints part of the result for people, unless --json is given. In a terminal, a long line is broken between words. */
    @SuppressWarnings("AnnotateFormatMethod")
    final void say(String format, Object... arguments) {
        for (String line : Text.format(format, arguments).split("\\R", -1)) {
            sayWrapped(line, "  ");
        }
    }

    /** Prints a row of two columns, as {@link #say} does. A text that is too long goes on in its own column. */
    final void sayBeside(String left, String text) {
        sayWrapped(left + text, " ".repeat(left.length()));
    }

    private void sayWrapped(String line, String indent) {
        if (!json) {
            Text.wrap(line, terminal().out().width(), indent).forEach(this::print);
        }
    }

    /** Prints the result for programs, under --json alone. */
    final void emit(Supplier<? extends JsonNode> result) {
        if (json) {
            print(result.get().toPrettyString());
        }
    }

    private void print(String line) {
        terminal().clear();
        terminal().out().writer().println(line);
        terminal().out().writer().flush();
    }

    /** Whether the user gave any option of the code. */
    final boolean namesCode() {
        return Options.FOR_CODE.stream().anyMatch(choices::has);
    }

    /** Reads the code's files only once, since one may be a pipe. */
    private CodeRequest.Opened opened() throws IOException {
        opened = opened == null ? new CodeRequest(choices).open(terminal()) : opened;
        return opened;
    }

    final Code code() throws IOException {
        return opened().code();
    }

    /** Warns if the code's messages may not be the ones that the user means. A command that uses messages calls it. */
    final void warnOfMessages(String prefix) throws IOException {
        opened().messageWarning().ifPresent(warning -> terminal().note(prefix + warning));
    }

    /** The command as typed, quoted for a shell, to be stored with what it made. */
    final String commandLine() {
        return "perm2vec "
                + main().arguments.stream()
                        .map(word -> word.matches("[\\w@%+=:,./-]+") ? word : "'" + word.replace("'", "'\\''") + "'")
                        .collect(Collectors.joining(" "));
    }
}
