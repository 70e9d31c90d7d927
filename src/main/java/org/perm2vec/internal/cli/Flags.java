package org.perm2vec.internal.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.perm2vec.internal.base.Monitor;
import org.perm2vec.internal.base.Registry;
import org.perm2vec.internal.channel.EbN0Grid;
import org.perm2vec.internal.code.Codes;
import org.perm2vec.internal.code.Groups;
import org.perm2vec.internal.decode.Decoders;
import org.perm2vec.internal.option.Audience;
import org.perm2vec.internal.option.Choices;
import org.perm2vec.internal.option.Option;
import org.perm2vec.internal.option.Options;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;

/** Makes the flags of declared options, and reads what the user gave them. */
final class Flags {
    /** The names that an option takes, where they are registered apart from its declaration. */
    private static final Map<Option<?>, Registry<?>> REGISTERED = Map.of(
            Options.CODE, Codes.FAMILIES,
            Options.GROUP, Groups.KINDS,
            Options.CHANNEL, EbN0Grid.CHANNELS,
            Options.DECODER, Decoders.CONSTITUENTS,
            Options.SELECT, Decoders.SELECTIONS);

    private Flags() {}

    static OptionSpec of(Option<?> option) {
        OptionSpec.Builder flag = OptionSpec.builder(Audience.COMMAND_LINE.spell(option))
                .paramLabel(option.syntax().replaceFirst(".*=", ""))
                .description(help(option));
        if (isDecibels(option)) {
            return flag.type(String.class).build();
        }
        if (option.values().several()) {
            // A file's name or a label may hold a comma, so several take a flag each.
            return flag.type(List.class)
                    .auxiliaryTypes(option.values().type())
                    .splitRegex(
                            option.values().type() == Path.class
                                            || option.name().equals(Options.LABEL.name())
                                    ? ""
                                    : ",")
                    .build();
        }
        // A seed is any long, not a count.
        return (option.name().equals(Options.SEED.name()) ? flag.converters(Long::valueOf) : flag)
                .type(option.values().type())
                .build();
    }

    private static boolean isDecibels(Option<?> option) {
        return option.name().equals(Options.EBN0.name());
    }

    /** The lines of its help, with its default. A registered name that no line explains is listed all the same. */
    private static String[] help(Option<?> option) {
        List<String> names = REGISTERED.containsKey(option)
                ? List.of(String.valueOf(REGISTERED.get(option)).split(", ", -1))
                : option.values().names();
        String usual = Optional.ofNullable(option.fallback())
                .map(value ->
                        value.toString().replaceAll("[\\[\\] ]|\\.0\\b", "").replaceFirst("000000$", "M"))
                .filter(text -> !text.matches("|false|Infinity"))
                .map(text -> " Default: " + text + ".")
                .orElse("");
        List<String> lines = new ArrayList<>(
                option.help().replace("{}", String.join(", ", names)).lines().toList());
        lines.set(0, lines.getFirst() + "." + usual);
        String text = String.join("\n", lines);
        names.stream().filter(name -> !text.contains(name)).forEach(name -> lines.add(name + "  "));
        return lines.toArray(String[]::new);
    }

    /** The values of the flags that were given, checked. */
    static Choices read(List<Option<?>> options, CommandLine.ParseResult parsed, Monitor monitor) {
        Map<String, Object> given = new HashMap<>();
        for (Option<?> option : options) {
            OptionSpec flag = parsed.matchedOption(Audience.COMMAND_LINE.spell(option));
            if (flag != null) {
                given.put(
                        option.name(),
                        isDecibels(option) ? Numbers.decibels(flag.getValue(), monitor) : flag.getValue());
            }
        }
        return new Choices(given).only(options);
    }
}
