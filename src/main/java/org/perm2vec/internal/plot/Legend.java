package org.perm2vec.internal.plot;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/**
 * The labels of curves, without what they all share. A default label consists of the code, the decoder and further
 * facts, and any of those may be left out. A label that the user gave stays whole.
 *
 * @param shared what was left out, for a title
 */
record Legend(List<String> labels, String shared) {
    static Legend of(List<Joining.Joined> curves) {
        List<List<String>> facts = curves.stream().map(Legend::facts).toList();
        List<String> shared = new ArrayList<>(curves.size() < 2 ? List.of() : facts.getFirst());
        facts.forEach(shared::retainAll);
        // No label may become empty. Then the decoder stays, which is the second fact.
        if (shared.size() > 1 && facts.stream().anyMatch(shared::containsAll)) {
            shared.remove(
                    shared.contains(facts.getFirst().get(1)) ? facts.getFirst().get(1) : shared.getLast());
        }
        List<String> labels = new ArrayList<>();
        for (int i = 0; i < curves.size(); i++) {
            Joining.Joined curve = curves.get(i);
            List<String> own =
                    facts.get(i).stream().filter(fact -> !shared.contains(fact)).toList();
            labels.add((isDefault(curve) ? text(own, curve.code()) : curve.name()) + curve.remarks());
        }
        boolean shortened = curves.stream().anyMatch(Legend::isDefault);
        return new Legend(labels, shortened ? text(shared, curves.getFirst().code()) : "");
    }

    private static boolean isDefault(Joining.Joined curve) {
        return !curve.given() && !curve.code().isEmpty() && curve.name().startsWith(curve.code() + " ");
    }

    private static List<String> facts(Joining.Joined curve) {
        List<String> facts = new ArrayList<>(curve.code().isEmpty() ? List.of() : List.of(curve.code()));
        if (isDefault(curve)) {
            facts.addAll(
                    List.of(curve.name().substring(curve.code().length() + 1).split(", ", -1)));
        }
        return facts;
    }

    private static String text(List<String> facts, String code) {
        boolean hasCode = !facts.isEmpty() && facts.getFirst().equals(code);
        return ((hasCode ? code + " " : "")
                        + facts.stream().skip(hasCode ? 1 : 0).collect(Collectors.joining(", ")))
                .strip();
    }
}
