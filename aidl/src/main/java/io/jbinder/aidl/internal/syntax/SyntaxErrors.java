package io.jbinder.aidl.internal.syntax;

import io.jbinder.aidl.internal.syntax.AidlParser.BodyContext;
import io.jbinder.aidl.internal.syntax.AidlParser.DocumentContext;
import io.jbinder.aidl.internal.syntax.AidlParser.ImportClauseContext;
import io.jbinder.aidl.internal.syntax.AidlParser.MemberContext;
import io.jbinder.aidl.internal.syntax.AidlParser.NameContext;
import io.jbinder.aidl.internal.syntax.AidlParser.PackageClauseContext;
import io.jbinder.aidl.internal.syntax.AidlParser.TopLevelContext;
import java.util.ArrayList;
import java.util.List;
import org.antlr.v4.runtime.DefaultErrorStrategy;
import org.antlr.v4.runtime.InputMismatchException;
import org.antlr.v4.runtime.Parser;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.RecognitionException;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.misc.IntervalSet;
import org.antlr.v4.runtime.misc.ParseCancellationException;

/**
 * Reports the first token that cannot be right, drops the statement that holds it, and goes on with the next. ANTLR's
 * own repairs guess, and a wrong guess makes several errors of one.
 */
final class SyntaxErrors extends DefaultErrorStrategy {
    /** Counted in grammar rules, of which a pair of brackets takes two or three. */
    private static final int MAX_RULE_DEPTH = 200;

    private final Diagnostics diagnostics;
    private int reportedToken = -1;
    private int reported;
    private boolean onlySemicolonMissing;

    SyntaxErrors(Diagnostics diagnostics) {
        this.diagnostics = diagnostics;
    }

    @Override
    public void sync(Parser parser) {
        ParserRuleContext rule = parser.getContext();
        if (rule.depth() > MAX_RULE_DEPTH || (rule instanceof NameContext && rule.getChildCount() > MAX_RULE_DEPTH)) {
            diagnostics.error(parser.getCurrentToken(), "nested too deeply; the limit is about 60 levels");
            throw new ParseCancellationException();
        }
        while (!parser.isExpectedToken(parser.getCurrentToken().getType())) {
            InputMismatchException mismatch = new InputMismatchException(parser);
            boolean betweenStatements = rule instanceof BodyContext || rule instanceof DocumentContext;
            if (!betweenStatements || parser.getCurrentToken().getType() == Token.EOF) {
                throw mismatch;
            }
            reportError(parser, mismatch);
            skipStatement(parser, parser.getCurrentToken());
        }
    }

    @Override
    public Token recoverInline(Parser parser) {
        throw new InputMismatchException(parser);
    }

    @Override
    public void reportError(Parser parser, RecognitionException error) {
        Token found = error.getOffendingToken();
        Token previous = parser.getTokenStream().LT(-1);
        if (found.getTokenIndex() == reportedToken
                || (previous != null && previous.getType() == AidlLexer.OPEN_COMMENT)) {
            return;
        }
        reportedToken = found.getTokenIndex();
        IntervalSet expected = error.getExpectedTokens();
        onlySemicolonMissing = expected.contains(AidlLexer.SEMICOLON)
                && (found.getType() == AidlLexer.NAME
                        || parser.getVocabulary().getLiteralName(found.getType()) != null
                        || found.getType() == AidlLexer.ANNOTATION)
                && previous.getLine() < found.getLine();
        if (onlySemicolonMissing || (found.getType() == Token.EOF && previous != null)) {
            String text = previous.getText();
            String what = onlySemicolonMissing ? "';'" : describe(expected);
            diagnostics.error(
                    previous, text.codePointCount(0, text.length()), "expected " + what + " before " + describe(found));
        } else {
            diagnostics.error(found, "expected " + describe(expected) + ", found " + describe(found));
        }
        if (++reported > Diagnostics.MAX_ERRORS_PER_FILE) {
            throw new ParseCancellationException();
        }
    }

    @Override
    public void recover(Parser parser, RecognitionException error) {
        ParserRuleContext rule = parser.getContext();
        if (rule instanceof MemberContext
                || rule instanceof TopLevelContext
                || rule instanceof ImportClauseContext
                || rule instanceof PackageClauseContext) {
            skipStatement(parser, rule.getStart());
        } else if (!(rule instanceof DocumentContext)) {
            throw error;
        }
    }

    /** Moves past the ';' or the '}' that ends the statement, or up to the '}' that ends the body around it. */
    private void skipStatement(Parser parser, Token start) {
        int failedAt = parser.getCurrentToken().getTokenIndex();
        parser.getTokenStream().seek(start.getTokenIndex());
        int depth = 0;
        boolean mayDeclare = !(parser.getContext() instanceof MemberContext);
        for (Token token = start; token.getType() != Token.EOF; token = parser.getCurrentToken()) {
            int type = token.getType();
            boolean startsNext = onlySemicolonMissing && token.getTokenIndex() == failedAt;
            if (depth == 0 && !token.equals(start) && (type == AidlLexer.CLOSE_BRACE || startsNext)) {
                return;
            }
            mayDeclare |= token.getText().matches("const|interface|parcelable|union|enum");
            if (mayDeclare) {
                diagnostics.lose(token.getText());
            }
            parser.getTokenStream().consume();
            depth += type == AidlLexer.OPEN_BRACE ? 1 : type == AidlLexer.CLOSE_BRACE ? -1 : 0;
            boolean ends = type == AidlLexer.SEMICOLON
                    || type == AidlLexer.OPEN_STRING
                    || (type == AidlLexer.CLOSE_BRACE
                            && parser.getCurrentToken().getType() != AidlLexer.SEMICOLON);
            if (ends && depth <= 0 && token.getTokenIndex() >= failedAt) {
                return;
            }
        }
    }

    private static String describe(Token token) {
        return switch (token.getType()) {
            case Token.EOF -> "the end of the file";
            case AidlLexer.OPEN_STRING -> "a string with no closing quote";
            case AidlLexer.OPEN_COMMENT -> "a comment with no closing '*/'";
            case AidlLexer.UNKNOWN ->
                SourceText.hasLegacyBytes(token.getText())
                        ? "a byte that is not UTF-8"
                        : "'%s' (U+%04X)"
                                .formatted(token.getText(), token.getText().codePointAt(0));
            default -> "'" + token.getText() + "'";
        };
    }

    private static String describe(IntervalSet expected) {
        if (expected.contains(AidlLexer.FLOAT)) {
            return "a value";
        }
        if (expected.contains(AidlLexer.CONST)) {
            return expected.contains(AidlLexer.CLOSE_BRACE) ? "a member or '}'" : "a member";
        }
        List<String> choices = new ArrayList<>();
        for (int type : expected.toList()) {
            String choice = switch (type) {
                case Token.EOF, AidlLexer.ANNOTATION -> "";
                case AidlLexer.NAME -> expected.contains(AidlLexer.ANNOTATION) ? "a type" : "a name";
                case AidlLexer.INTEGER -> "an integer";
                case AidlLexer.STRING -> "a string";
                default -> AidlLexer.VOCABULARY.getDisplayName(type);
            };
            if (expected.contains(AidlLexer.OR) && choice.matches("'([-+*/%|&^<>]+=?|[=!]=)'")) {
                choice = "an operator";
            }
            if (!choice.isEmpty() && !choices.contains(choice)) {
                choices.add(choice);
            }
        }
        String last = choices.isEmpty() ? "the end of the file" : choices.remove(choices.size() - 1);
        return choices.isEmpty() ? last : String.join(", ", choices) + " or " + last;
    }
}
