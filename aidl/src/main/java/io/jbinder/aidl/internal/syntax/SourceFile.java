package io.jbinder.aidl.internal.syntax;

import io.jbinder.aidl.internal.syntax.AidlParser.DocumentContext;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.antlr.v4.runtime.CharStreams;
import org.antlr.v4.runtime.CommonTokenStream;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.misc.ParseCancellationException;

/** A parsed file. A rule of the tree whose {@code exception} is set is incomplete, and has been reported. */
public record SourceFile(Path path, DocumentContext tree, CommonTokenStream tokens) {
    private static final int MAX_BYTES = 8 << 20;
    private static final Pattern OTHER_PARCELABLE =
            Pattern.compile("\\b(structured_parcelable|union)(?=\\s+[\\w.]+\\s*;)");

    /** Empty, with the cause reported, if nothing in the file can be used. */
    public static Optional<SourceFile> parse(Path path, Diagnostics diagnostics) {
        return parse(path, UnaryOperator.identity(), diagnostics);
    }

    /** The same for a file of declarations, in which Android 10 to 12 have more words for a class with a creator. */
    public static Optional<SourceFile> parseDeclarations(Path path, Diagnostics diagnostics) {
        return parse(path, text -> OTHER_PARCELABLE.matcher(text).replaceAll("parcelable"), diagnostics);
    }

    private static Optional<SourceFile> parse(Path path, UnaryOperator<String> rewrite, Diagnostics diagnostics) {
        byte[] bytes;
        try (InputStream in = Files.newInputStream(path)) {
            bytes = in.readNBytes(MAX_BYTES + 1);
        } catch (IOException e) {
            diagnostics.fileError(path.toString(), "cannot read: " + reason(e));
            return Optional.empty();
        }
        if (bytes.length > MAX_BYTES) {
            diagnostics.fileError(path.toString(), "larger than the limit of " + (MAX_BYTES >> 20) + " MiB");
            return Optional.empty();
        }
        CommonTokenStream tokens = new CommonTokenStream(
                new AidlLexer(CharStreams.fromString(rewrite.apply(SourceText.decode(bytes)), path.toString())));
        AidlParser parser = new AidlParser(tokens);
        parser.removeErrorListeners();
        parser.setErrorHandler(new SyntaxErrors(diagnostics));
        try {
            DocumentContext tree = parser.document();
            if (tree.packageClause() == null || tree.packageClause().exception == null) {
                return Optional.of(new SourceFile(path, tree, tokens));
            }
        } catch (ParseCancellationException reported) {
            tokens.getTokens().forEach(token -> diagnostics.lose(token.getText()));
        }
        diagnostics.lose(String.valueOf(path.getFileName()).replaceFirst("\\.aidl$", ""));
        return Optional.empty();
    }

    /** The cause of a failed file operation in words; the commonest exceptions carry only the path. */
    public static String reason(IOException failure) {
        if (failure instanceof NoSuchFileException) {
            return "no such file";
        }
        return failure instanceof AccessDeniedException ? "permission denied" : String.valueOf(failure.getMessage());
    }

    public String packageName() {
        return tree.packageClause() == null ? "" : tree.packageClause().name().getText();
    }

    /** The text of the last doc comment between the previous construct and the name of this one, or "". */
    public String docOf(ParserRuleContext construct, Token name) {
        for (int i = name.getTokenIndex() - 1; i >= 0; i--) {
            Token token = tokens.get(i);
            if (token.getType() != AidlLexer.BLOCK_COMMENT) {
                if (i < construct.getStart().getTokenIndex()) {
                    break;
                }
            } else if (token.getText().startsWith("/**") || token.getText().contains("@deprecated")) {
                return withoutStars(token.getText());
            }
        }
        return "";
    }

    private static String withoutStars(String comment) {
        return SourceText.guessLegacyBytes(comment.substring(2, comment.length() - 2))
                .lines()
                .map(line -> line.replaceFirst("^\\s*\\** ?", "").stripTrailing())
                .collect(Collectors.joining("\n"))
                .strip();
    }
}
