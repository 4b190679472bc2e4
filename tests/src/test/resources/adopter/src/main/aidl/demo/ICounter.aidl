package demo;

interface ICounter {
    int length(String text);
}
