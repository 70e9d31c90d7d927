package org.perm2vec.internal.base;

import static org.perm2vec.internal.base.BadInputException.require;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/**
 * The choices of one option, each under its syntax, such as "bp" or "osd:T". Help texts and errors list them from here.
 */
public final class Registry<T> {
    private final Map<String, T> bySyntax = new LinkedHashMap<>();

    /** What the user wrote, and the syntax that it must follow. */
    public record Spelling(String text, String syntax) {
        /** Argument number i after the colon, which must be a whole number. */
        public int number(int i) {
            require(
                    argument(i).matches("\\d{1,9}"),
                    "cannot read '" + text + "'; write " + syntax + " with whole numbers");
            return Integer.parseInt(argument(i));
        }

        public String argument(int i) {
            String[] arguments = text.substring(text.indexOf(':') + 1).split(",", -1);
            require(arguments.length == syntax.split(",", -1).length, "cannot read '" + text + "'; write " + syntax);
            return arguments[i].strip();
        }
    }

    public Registry<T> with(String syntax, T value) {
        bySyntax.put(syntax, value);
        return this;
    }

    /** The syntax whose name the text has, if any. */
    public Optional<String> syntaxOf(String text) {
        return bySyntax.keySet().stream()
                .filter(syntax -> syntax.equalsIgnoreCase(text)
                        || (syntax.contains(":") && text.regionMatches(true, 0, syntax, 0, syntax.indexOf(':') + 1)))
                .findFirst();
    }

    /** As {@link #syntaxOf}, but refuses a text that names no choice; {@code option} names the option in the error. */
    public Spelling read(String text, Object option) {
        return new Spelling(
                text,
                syntaxOf(text)
                        .orElseThrow(() ->
                                new BadInputException("unknown " + option + " '" + text + "'; choose from " + this)));
    }

    public T get(Spelling name) {
        return Objects.requireNonNull(bySyntax.get(name.syntax()));
    }

    @Override
    public String toString() {
        return String.join(", ", bySyntax.keySet());
    }
}
