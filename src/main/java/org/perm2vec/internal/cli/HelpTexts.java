package org.perm2vec.internal.cli;

import java.util.ListResourceBundle;
import java.util.Locale;
import java.util.ResourceBundle;
import org.perm2vec.internal.channel.SnrSweep;
import org.perm2vec.internal.code.Codes;
import org.perm2vec.internal.code.Groups;
import org.perm2vec.internal.decode.Decoders;

/** The options' help, from help.properties, and the registered choices that it quotes. */
final class HelpTexts extends ListResourceBundle {
    HelpTexts() {
        setParent(ResourceBundle.getBundle(HelpTexts.class.getPackageName() + ".help", Locale.ROOT));
    }

    @Override
    protected Object[][] getContents() {
        return new Object[][] {
            {"choices.codes", Codes.FAMILIES.toString()},
            {"choices.groups", Groups.KINDS.toString()},
            {"choices.channels", SnrSweep.CHANNELS.toString()},
            {"choices.decoders", Decoders.KINDS.toString()},
            {"choices.selections", Decoders.SELECTIONS.toString()}
        };
    }
}
