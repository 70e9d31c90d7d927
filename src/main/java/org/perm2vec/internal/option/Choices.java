package org.perm2vec.internal.option;

import static org.perm2vec.internal.base.BadInputException.require;

import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.base.Names;

/** The values that a user gave to options, by the options' names. Reading one checks it. Immutable. */
public record Choices(Map<String, Object> given) implements Serializable {
    public static final Choices NONE = new Choices(Map.of());

    /** A copy in which the option has this value, or for null is not given. */
    public <T> Choices with(Option<T> option, @Nullable T value) {
        Map<String, Object> changed = new HashMap<>(given);
        changed.compute(option.name(), (_, _) -> value);
        return new Choices(changed);
    }

    /** A copy that also has the other's values. Where both have one, the other's wins. */
    public Choices plus(Choices other) {
        Map<String, Object> both = new HashMap<>(given);
        both.putAll(other.given);
        return new Choices(both);
    }

    /** The values of these options alone, all checked. */
    public Choices only(List<Option<?>> options) {
        return new Choices(options.stream().filter(this::has).collect(Collectors.toMap(Option::name, this::get)));
    }

    /** Whether the user gave the option. */
    public boolean has(Option<?> option) {
        return given.containsKey(option.name());
    }

    /** Whether the option's value differs from its default. */
    public boolean changes(Option<?> option) {
        return !find(option).equals(Optional.ofNullable(option.fallback()));
    }

    /** The user's value, or else the default if there is one. */
    public <T> Optional<T> find(Option<T> option) {
        Object value = given.get(option.name());
        return value == null ? Optional.ofNullable(option.fallback()) : Optional.of(option.check(value));
    }

    /** As {@link #find}, but refuses an option that has no value. */
    public <T> T get(Option<T> option) {
        return find(option).orElseThrow(() -> new BadInputException(option + " is missing"));
    }

    /** The constant that the option's value names. */
    public <E extends Enum<E>> E get(Option<String> option, Class<E> constants) {
        return Names.parse(constants, get(option), option);
    }

    public boolean is(Option<String> option, String name) {
        return find(option).filter(name::equalsIgnoreCase).isPresent();
    }

    /** Refuses these options, if they were given, since they would have no effect. */
    public void refuse(String because, List<Option<?>> options) {
        options.forEach(option -> require(!has(option), option + " has no effect " + because));
    }

    /** As {@link #refuse}, but an option may be given its default. */
    public void refuseChanges(String because, List<Option<?>> options) {
        refuse(because, options.stream().filter(this::changes).toList());
    }
}
