package org.perm2vec.internal.cli;

import picocli.AutoComplete;

/** Prints the completion script for bash and zsh; scripts/release puts it in the archive. */
public final class Completion {
    private Completion() {}

    public static void main(String[] arguments) {
        System.out.print(AutoComplete.bash("perm2vec", Main.allCommands()));
    }
}
