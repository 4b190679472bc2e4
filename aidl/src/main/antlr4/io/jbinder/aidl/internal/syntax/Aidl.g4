// The rules share their prefixes, so that the next token decides almost everything and an error can list exactly
// what would have been right. What may stand where (a method in a union, say) is checked later, with better words.
grammar Aidl;

document      : packageClause? importClause* topLevel* EOF ;
packageClause : 'package' name ';' ;
importClause  : 'import' name ';' ;
topLevel      : annotation* ONEWAY? declaration ;

declaration
    : kind='interface' name (body | ';')
    | kind='parcelable' name typeParameters? (body | foreignName* ';')
    | kind='union' name typeParameters? body
    | kind='enum' name '{' enumerators '}'
    ;

typeParameters : '<' NAME (',' NAME)* '>' ;
foreignName    : NAME STRING ; // cpp_header "a.h", ndk_header "a.h", rust_type "a::B"
enumerators    : enumerator (',' enumerator?)* ;
enumerator     : NAME ('=' expression)? ;
body           : '{' member* '}' ;

member
    : annotation* ONEWAY?
      ( declaration
      | CONST annotation* type NAME '=' expression ';'
      | type NAME (parameters ('=' INTEGER)? | '=' expression)? ';'
      )
    ;

parameters   : '(' (parameter (',' parameter)*)? ')' ;
parameter    : annotation* (direction=('in' | 'out' | 'inout') annotation*)? type NAME ;
type         : name ('<' typeArgument (',' typeArgument)* '>')? dimension* ;
typeArgument : annotation* type ;
dimension    : '[' expression? ']' ;
name         : NAME ('.' NAME)* ;

annotation : ANNOTATION ('(' (argument (',' argument)*)? ')')? ;
argument   : expression ('=' expression)? ;

// Flat, so that a long sum makes no deep tree. Operators knows the precedence.
expression : operand (operator operand)* ;
operator
    : '||' | '&&' | '|' | '^' | '&' | '==' | '!=' | '<' | '<=' | '>=' | '<<' | '+' | '-' | '*' | '/' | '%'
    | '>' '>'? // No '>>' token: it would also close two lists of type arguments.
    ;
operand
    : sign=('+' | '-' | '!' | '~') operand
    | literal=(INTEGER | FLOAT | CHARACTER | STRING | 'true' | 'false')
    | name
    | '(' expression ')'
    | array
    ;
array : '{' (expression (',' expression?)*)? '}' ;

ONEWAY      : 'oneway' ;
CONST       : 'const' ;
SEMICOLON   : ';' ;
OPEN_BRACE  : '{' ;
CLOSE_BRACE : '}' ;
OR          : '||' ;

ANNOTATION : '@' NAME ;
NAME       : [_a-zA-Z] [_a-zA-Z0-9]* ;
INTEGER    : (DIGITS | '0' [xX] [0-9a-fA-F] [_0-9a-fA-F]*) ([lL] | 'u8' | 'u32' | 'u64')? ;
FLOAT      : (DIGITS? '.')? DIGITS ([eE] [-+]? DIGITS)? 'f'? ;
CHARACTER  : '\'' (~['\\\n] | '\\' ~'\n')+ '\'' ;
STRING     : '"' STRING_PART* '"' ;

BLOCK_COMMENT : '/*' .*? '*/' -> channel(HIDDEN) ;
LINE_COMMENT  : '//' ~'\n'* -> skip ;
SPACE         : [\p{White_Space}\uFEFF\u200B\u001A]+ -> skip ;

// Mistakes become tokens that no rule accepts, so that the parser reports them like any other.
OPEN_STRING  : '"' STRING_PART* ;
OPEN_COMMENT : '/*' (~'*' | '*'+ ~[*/])* '*'* EOF ;
UNKNOWN      : . ;

fragment DIGITS      : [0-9] [_0-9]* ;
fragment STRING_PART : ~["\\\n] | '\\' ~'\n' ;
